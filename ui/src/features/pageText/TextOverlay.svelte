<!-- Follows the open page with its text, and offers what can be done with selected words. -->
<script lang="ts">
  import { untrack } from "svelte";
  import KeyCaps from "../../kit/actions/KeyCaps.svelte";
  import { shortcutOf } from "../../kit/actions/shortcuts";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { isTextField } from "../../kit/widgets/focus";
  import { stageOf } from "../../stage/stage.svelte";
  import { panes, usePane } from "../../state/panes.svelte";
  import { pageTextOf } from "./pageText.svelte";
  import TextOnPicture from "./TextOnPicture.svelte";

  /** Someone who is leafing through a book sends no request for each page. */
  const FETCH_DELAY_MS = 400;

  const pane = usePane();
  const [stage, text] = [stageOf(pane), pageTextOf(pane)];
  const isUnread = $derived(text.view?.isUnread ?? false);

  $effect(() => {
    if (text.canvas === undefined) stage.mode = null;
    untrack(() => text.open().catch(notices.fail));
  });

  $effect(() => {
    if (!isUnread) return;
    const timer = setTimeout(() => text.fetchUnread().catch(notices.fail), FETCH_DELAY_MS);
    return () => clearTimeout(timer);
  });

  /** Not the action's own key, which the menu bar would take from every text field. */
  function onkeydown(event: KeyboardEvent) {
    const hasOtherText = isTextField(event.target) || getSelection()?.toString();
    if (shortcutOf(event) !== "Mod+C" || !text.words || hasOtherText || pane !== panes.active)
      return;
    event.preventDefault();
    pane.actions.perform("copyText");
  }
</script>

<svelte:window {onkeydown} />

{#each stage.surface && text.canvas !== undefined ? [stage.surface] : [] as surface (surface)}
  <TextOnPicture {surface} />
{/each}
{#if text.words}
  <!-- A press here must not take the keyboard from the page or from the line's field. -->
  <div class="floating" role="presentation" onmousedown={(event) => event.preventDefault()}>
    <button class="button quiet" onclick={() => pane.actions.perform("annotateSelection")}>
      {t("action.annotateSelection")}
      {#if !text.isCorrecting}<KeyCaps shortcut="A" />{/if}
    </button>
    <button class="button quiet" onclick={() => pane.actions.perform("copyText")}>
      {t("menu.Copy")}
    </button>
  </div>
{/if}

<style>
  div {
    position: absolute;
    inset: 10px 10px auto 56px;
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    width: fit-content;
    margin: auto;
    padding: 4px;
  }
</style>
