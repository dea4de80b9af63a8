<!-- The words of the selected passage, and the keys that work among them. -->
<script lang="ts">
  import { onDestroy } from "svelte";
  import { shortcutOf } from "../../kit/actions/shortcuts";
  import { t } from "../../kit/messages/t";
  import { usePane } from "../../state/panes.svelte";
  import { saveQueue } from "../../state/saveQueue";
  import type { Selection } from "../../state/selection.svelte";
  import { bodyIdOf, goTo, mayType, neighbourOf, textOf, typeIn } from "./transcribing";
  import { transcriptOf } from "./transcript.svelte";

  let { selection }: { selection: Selection } = $props();

  const pane = usePane();
  const transcript = transcriptOf(pane);

  const value = $derived(textOf(selection));

  // Undo can take the passage away from under the cursor.
  onDestroy(() =>
    queueMicrotask(() => {
      if (document.activeElement === document.body) pane.focus();
    }),
  );

  async function step(by: 1 | -1) {
    // The passage that was just left may not be stored, and so not among the others yet.
    if (saveQueue.status === "saving") await saveQueue.flush();
    const passage = neighbourOf(pane, by);
    if (passage) void goTo(pane, passage, by < 0 ? 0 : undefined);
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLTextAreaElement }) {
    // Safari ends a composition before it reports the Enter that ended it.
    if (event.isComposing || event.keyCode === 229) return;
    const { selectionStart, selectionEnd } = event.currentTarget;
    const shortcut = shortcutOf(event);
    if (shortcut === "Enter") pane.actions.perform("nextPassage");
    else if (shortcut === "Mod+Enter") pane.actions.perform("splitPassage");
    else if (shortcut === "Escape") {
      if (!selection.view && !value) pane.select(null);
      pane.focus();
    } else if (shortcut === "ArrowUp" && selectionEnd === 0) void step(-1);
    else if (shortcut === "ArrowDown" && selectionStart === value.length) void step(1);
    else return;
    event.preventDefault();
  }
</script>

<!-- The hidden copy of the text gives the field its height. -->
<div class="growing">
  <div class="words" aria-hidden="true">{value}&#8203;</div>
  <textarea
    bind:this={transcript.field}
    class="words"
    rows="1"
    dir="auto"
    spellcheck="false"
    aria-label={t("transcript.words")}
    placeholder={t("transcript.typeHere")}
    readonly={!mayType(selection)}
    data-body={bodyIdOf(selection)}
    {value}
    oninput={({ currentTarget }) => typeIn(selection, currentTarget.value)}
    {onkeydown}></textarea>
</div>

<style>
  .growing {
    display: grid;
    grid-template-columns: 100%;
  }
  .words {
    grid-area: 1 / 1;
    overflow: hidden;
    border: 0;
    outline: none;
    background: none;
    resize: none;
  }
  div.words {
    visibility: hidden;
  }
  textarea:focus {
    box-shadow: inset 0 -2px var(--accent);
  }
</style>
