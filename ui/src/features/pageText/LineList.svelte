<!-- The page's lines in reading order. Pointing at one lights it on the picture, and the reverse. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { LineView } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import MarkedWords from "../../kit/widgets/MarkedWords.svelte";
  import VirtualList from "../../kit/widgets/VirtualList.svelte";
  import { usePane } from "../../state/panes.svelte";
  import { correctLine, revealLine } from "./correcting";
  import LineStateIcon from "./LineStateIcon.svelte";
  import { pageTextOf } from "./pageText.svelte";
  import { rowCounter } from "./rowHeights";
  import { doubtfulWords } from "./words";

  const pane = usePane();
  const text = pageTextOf(pane);

  const [ROW_HEIGHT, PADDING, BLOCK_GAP] = [19, 6, 10];
  /** What the number, the icon, the gaps and the scroll bar take of the list's width. */
  const BESIDE_TEXT = 90;
  const font = `13px ${getComputedStyle(document.body).getPropertyValue("--font-serif")}`;
  const rowsOf = rowCounter(font);
  let width = $state(0);

  const active = $derived(text.indexOf(text.current?.number));
  let follow = $state(-1);
  $effect(() => void (follow = active));
  $effect(() => {
    const line = text.pointedOnPage;
    if (line) follow = untrack(() => text.indexOf(line.number));
  });

  function gapAfter({ number, block }: LineView): number {
    const next = text.lines[text.indexOf(number) + 1];
    return next && next.block !== block ? BLOCK_GAP : 0;
  }
  const textHeight = (line: LineView) => rowsOf(line.text, width - BESIDE_TEXT) * ROW_HEIGHT;

  function markOf(line: LineView, index: number, word: string) {
    const isChosen = text.words?.ranges.some(
      (range) => range.line === line.number && range.first <= index && index <= range.last,
    );
    if (isChosen) return "chosen";
    const read = line.words[index];
    return read?.text === word && doubtfulWords(line).includes(read) && "doubtful";
  }

  function onselect({ number }: LineView, by: "key" | "pointer") {
    if (by === "pointer") return void correctLine(pane, number);
    text.goTo(number);
    revealLine(pane);
  }

  function onkey(event: KeyboardEvent, { number }: LineView) {
    if (event.key === "Enter") void correctLine(pane, number);
    // Otherwise it would reach the selected annotation.
    else if (event.key === "Delete" || event.key === "Backspace")
      pane.actions.perform("deleteLine");
    else return;
    event.preventDefault();
  }

  /** The list would take Alt and an arrow for a plain arrow. */
  function onkeydowncapture(event: KeyboardEvent) {
    if (!event.altKey || (event.key !== "ArrowUp" && event.key !== "ArrowDown")) return;
    event.preventDefault();
    event.stopPropagation();
    pane.actions.perform(event.key === "ArrowUp" ? "moveLineUp" : "moveLineDown");
  }
</script>

<div class="lines" bind:clientWidth={width} {onkeydowncapture}>
  <VirtualList
    label={t("pageText.list")}
    items={text.lines}
    keyOf={({ number }) => number}
    heightOf={(line) => textHeight(line) + PADDING}
    {gapAfter}
    {active}
    {follow}
    {onselect}
    {onkey}
    attributesOf={(line) => ({
      "data-marked": line === text.pointedOnPage,
      onpointerenter: () => (text.pointedInPanel = line.number),
      onpointerleave: () => (text.pointedInPanel = null),
    })}
  >
    {#snippet row(line)}
      <span class="number soft" aria-hidden="true">{text.indexOf(line.number) + 1}</span>
      <p
        class="grow"
        dir={line.isRightToLeft ? "rtl" : "ltr"}
        style:font
        style:line-height="{ROW_HEIGHT}px"
        style:height="{textHeight(line)}px"
      >
        <MarkedWords text={text.textOf(line)} markOf={(index, word) => markOf(line, index, word)} />
      </p>
      <LineStateIcon state={line.state} />
    {/snippet}
  </VirtualList>
</div>

<style>
  .lines {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .number {
    flex: 0 0 24px;
    align-self: flex-start;
    font-size: 10px;
    font-variant-numeric: tabular-nums;
    line-height: 26px;
    text-align: right;
  }
  p {
    overflow: hidden;
    overflow-wrap: anywhere;
  }
</style>
