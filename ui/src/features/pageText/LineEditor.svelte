<!-- Under the page: the current line's strip of picture, above a field with its text. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import { shortcutOf } from "../../kit/actions/shortcuts";
  import { t } from "../../kit/messages/t";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import MarkedWords from "../../kit/widgets/MarkedWords.svelte";
  import { preload } from "../../kit/widgets/thumbnailLoader";
  import { hasPicture } from "../../state/canvasKinds";
  import { pageViews } from "../../state/pageViews";
  import { usePane } from "../../state/panes.svelte";
  import { saveQueue } from "../../state/saveQueue";
  import { confirmLine, stepLine, stopCorrecting } from "./correcting";
  import LineStateIcon from "./LineStateIcon.svelte";
  import LineStrip, { stripOf } from "./LineStrip.svelte";
  import { pageTextOf } from "./pageText.svelte";
  import { doubtfulWords, rangeOfStretch, wordsOf } from "./words";

  const pane = usePane();
  const text = pageTextOf(pane);

  const LINE_ACTIONS = [
    "splitLine",
    "joinLine",
    "moveLineUp",
    "moveLineDown",
    "deleteLine",
  ] as const;

  // It stays while the next page's text is on its way, so that its field keeps the keyboard.
  const isOpen = $derived(text.isCorrecting && text.isPanelOpen && (text.current || !text.view));
  const line = $derived(text.current?.view);
  const index = $derived(text.indexOf(line?.number));
  const value = $derived(text.current?.text ?? "");
  const outline = $derived(text.current?.outline ?? []);
  const doubtful = $derived(line ? doubtfulWords(line).map((word) => word.text) : []);
  const picture = $derived(hasPicture(pane.canvas) ? pane.canvas : null);

  const nextStrip = $derived.by(() => {
    const next = text.lines[index + 1];
    return isOpen && picture && next?.xywh ? stripOf(picture, next.outline).src : null;
  });
  $effect(() => void (nextStrip && preload(nextStrip, () => {})));

  function onkeydown(event: KeyboardEvent) {
    if (event.isComposing) return;
    const shortcut = shortcutOf(event);
    const action = LINE_ACTIONS.find((id) => pane.actions.get(id).keys?.includes(shortcut));
    if (action) pane.actions.perform(action);
    else if (shortcut === "Enter") confirmLine(pane);
    else if (shortcut === "ArrowDown") stepLine(pane, 1);
    else if (shortcut === "ArrowUp" || shortcut === "Shift+Enter") stepLine(pane, -1);
    else if (shortcut === "Escape") stopCorrecting(pane);
    else return;
    event.preventDefault();
  }

  /** Words that are selected in the field are selected on the page too. */
  function onselectionchange() {
    const { field } = text;
    if (!field || !line || document.activeElement !== field) return;
    const range = rangeOfStretch(
      line.number,
      field.value,
      field.selectionStart,
      field.selectionEnd,
    );
    if (!range) return text.selectWords([]);
    const words = wordsOf(field.value).slice(range.first, range.last + 1);
    text.selectWords([range], words.join(" "));
  }
</script>

<svelte:document {onselectionchange} />

{#if isOpen}
  <section aria-label={t("pageText.editor")} data-line-editor>
    <!-- A press here must not take the cursor from the field. -->
    <div class="line heading" role="presentation" onmousedown={(event) => event.preventDefault()}>
      {#if line}
        <h3>{t("pageText.lineOf", { number: index + 1, of: text.lines.length })}</h3>
        <span class="line state soft small">
          <span aria-hidden="true"><LineStateIcon state={line.state} /></span>
          {t(`lineState.${line.state}`)}
        </span>
      {/if}
      <span class="soft small grow clipped hint">{t("pageText.editorHint")}</span>
      {#each LINE_ACTIONS as id (id)}<ActionButton {id} />{/each}
      <IconButton icon={X} label={t("pageText.closeEditor")} onclick={() => stopCorrecting(pane)} />
    </div>
    {#if picture && (outline.length > 0 || !text.current)}
      <div class="strip">
        {#if text.current}
          <LineStrip
            canvas={picture}
            {outline}
            isRightToLeft={line?.isRightToLeft ?? false}
            tone={pageViews.of(picture)}
          />
        {/if}
      </div>
    {/if}
    <!-- The copy of the text behind the field gives it its height and its marks. -->
    <div class="growing">
      <div class="input" dir="auto" aria-hidden="true">
        <MarkedWords
          text="{value}&#8203;"
          markOf={(_, word) => doubtful.includes(word.replace("\u200b", "")) && "doubtful"}
        />
      </div>
      <textarea
        {@attach (field) => {
          text.field = field;
          return () => (text.field = undefined);
        }}
        class="input"
        rows="1"
        dir="auto"
        spellcheck="false"
        aria-label={t("pageText.field")}
        placeholder={text.current ? t("pageText.fieldHint") : ""}
        data-body="line"
        readonly={!text.current}
        {value}
        oninput={({ currentTarget }) => text.current?.type(currentTarget.value)}
        onblur={() => queueMicrotask(() => void saveQueue.flush())}
        {onkeydown}></textarea>
    </div>
  </section>
{/if}

<style>
  section {
    flex: none;
    padding: 2px 14px 12px;
    border-top: 1px solid var(--line);
    background: var(--raised);
  }
  .heading {
    gap: 2px;
    height: 36px;
    margin-right: -6px;
    white-space: nowrap;
  }
  .state {
    gap: 4px;
    margin-left: 10px;
  }
  .hint {
    padding: 0 8px;
    text-align: right;
  }
  .strip {
    height: 72px;
    margin-bottom: 6px;
  }
  .growing {
    display: grid;
    grid-template-columns: 100%;
    max-height: 30vh;
    overflow: hidden auto;
    font: 18px / 1.5 var(--font-serif);
  }
  .growing > * {
    grid-area: 1 / 1;
    overflow: hidden;
    overflow-wrap: break-word;
    white-space: pre-wrap;
  }
  .growing > div {
    color: transparent;
  }
  textarea {
    background: none;
  }
</style>
