<!-- Offers the text under a region that has no transcription yet. -->
<script lang="ts">
  import { untrack } from "svelte";
  import KeyCaps from "../../kit/actions/KeyCaps.svelte";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { usePane } from "../../state/panes.svelte";
  import type { Selection } from "../../state/selection.svelte";
  import { pageTextOf } from "./pageText.svelte";
  import { textUnder } from "./transcribing";

  let { selection }: { selection: Selection } = $props();

  const pane = usePane();
  const text = pageTextOf(pane);

  const isTranscribed = $derived(
    selection.view?.bodies.some(({ purpose }) => purpose === "transcribing") ?? false,
  );
  // A primitive, so that typing in a note does not ask again.
  const shapes = $derived(JSON.stringify(selection.regions.map(({ shape }) => shape)));
  let offered = $state("");

  $effect(() => {
    if (isTranscribed || shapes === "[]" || text.lines.length === 0) return void (offered = "");
    let isWanted = true;
    untrack(() => textUnder(selection)).then(
      (found) => isWanted && (offered = found),
      notices.fail,
    );
    return () => (isWanted = false);
  });
</script>

{#if offered}
  <div class="offer" role="presentation" onmousedown={(event) => event.preventDefault()}>
    <p class="two-lines" dir="auto" title={offered}>{offered}</p>
    <button class="button quiet" onclick={() => pane.actions.perform("takeText")}>
      {t("pageText.useAsTranscription")}
      <KeyCaps shortcut="Mod+T" />
    </button>
  </div>
{/if}

<style>
  .offer {
    padding: 8px 8px 4px;
    border: 1px dashed var(--line-strong);
    border-radius: var(--radius);
  }
  p {
    font-family: var(--font-serif);
  }
  button {
    margin: 2px -6px 0;
  }
</style>
