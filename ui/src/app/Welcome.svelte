<!-- What a pane shows while it has no canvas: the ways to begin. -->
<script lang="ts">
  import logo from "../../../assets/icons/icon.svg";
  import KeyCaps from "../kit/actions/KeyCaps.svelte";
  import { t } from "../kit/messages/t";
  import { library } from "../state/library.svelte";
  import { usePane } from "../state/panes.svelte";

  const pane = usePane();

  const OFFERS = ["addFiles", "addFolder", "addAddress", "sample"] as const;
</script>

<div class="welcome">
  <img src={logo} alt="" width="72" height="72" />
  <h2>{t("welcome.title")}</h2>
  <p class="soft">{t(library.sources.length > 0 ? "welcome.choose" : "welcome.drop")}</p>
  <div class="floating offers">
    {#each OFFERS as id (id)}
      {const { icon: Glyph, keys } = $derived(pane.actions.get(id))}
      <button class="line" onclick={() => pane.actions.perform(id)}>
        <Glyph size={20} strokeWidth={1.6} aria-hidden="true" />
        <span class="grow">
          <strong>{t(`action.${id}`)}</strong>
          <span class="soft small">{t(`welcome.${id}`)}</span>
        </span>
        {#if keys?.[0]}<KeyCaps shortcut={keys[0]} />{/if}
      </button>
    {/each}
  </div>
  <div class="line wrapping">
    {#each ["worldMap", "import", "openProject"] as const as id (id)}
      <button class="button quiet" onclick={() => pane.actions.perform(id)}>
        {t(`action.${id}`)}
      </button>
    {/each}
  </div>
</div>

<style>
  .welcome {
    display: flex;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: 100%;
    padding: 20px 20px 48px;
    text-align: center;
  }
  h2 {
    margin-top: 6px;
    font: 500 24px / 1.3 var(--font-serif);
  }
  p {
    max-width: 340px;
  }
  .offers {
    width: min(420px, 100%);
    margin: 16px 0 6px;
    padding: 5px;
  }
  .offers button {
    gap: 14px;
    width: 100%;
    padding: 9px 12px;
    color: var(--accent);
  }
  .offers button:hover {
    background: var(--hover);
  }
  strong {
    display: block;
    color: var(--text);
    font-weight: 600;
  }
</style>
