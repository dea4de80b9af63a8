<!-- An annotation's links, and the field for a new one. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import { onDestroy } from "svelte";
  import type { Body } from "../../kit/api/bindings";
  import { openLink } from "../../kit/html/openLink";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { byline } from "../../state/describe";
  import { saveQueue } from "../../state/saveQueue";
  import type { Selection } from "../../state/selection.svelte";

  interface Props {
    selection: Selection;
    links: Body[];
    adding: boolean;
  }
  let { selection, links, adding = $bindable() }: Props = $props();

  let address = $state("");
  let field = $state<HTMLInputElement>();

  $effect(() => field?.focus());

  const stopWatching = saveQueue.beforeClosing(add);
  onDestroy(() => {
    stopWatching();
    queueMicrotask(add);
  });

  async function add() {
    const typed = address.trim();
    if (!typed) return;
    address = "";
    try {
      await selection.addLink(typed);
    } catch (error) {
      address = typed;
      notices.fail(error);
    }
  }
</script>

{#if links.length > 0 || adding}
  <div>
    <h3 class="soft small">{t("editor.links")}</h3>
    {#each links as { id, source = "", ...body } (id)}
      <div class="line">
        <button
          class="link grow clipped"
          title={`${source}\n${byline(body)}`}
          onclick={() => openLink(source)}
        >
          {source}
        </button>
        <IconButton
          small
          icon={X}
          label={t("editor.remove", { body: source })}
          onclick={() => selection.removeBody(id)}
        />
      </div>
    {/each}
    {#if adding}
      <input
        bind:this={field}
        class="input"
        type="url"
        aria-label={t("editor.linkAddress")}
        placeholder={t("editor.linkHint")}
        bind:value={address}
        onkeydown={(event) => event.key === "Enter" && add()}
        onchange={add}
      />
    {/if}
  </div>
{/if}

<style>
  input {
    margin-top: 3px;
  }
</style>
