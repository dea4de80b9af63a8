<!-- A text with its highlights. Only the chunks near the view are laid out. -->
<script lang="ts">
  import { tick, untrack } from "svelte";
  import type { Block } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { usePane } from "../../state/panes.svelte";
  import { guessHeight, placeChunks, type Placed } from "./chunkLayout";
  import { chunksOf } from "./chunks";
  import { highlightsOf, within } from "./highlights";
  import { DraftPassage, spanOf } from "./passage";
  import TextChunk from "./TextChunk.svelte";

  let { blocks }: { blocks: Block[] } = $props();

  const pane = usePane();

  /** How far beyond the view the text is laid out, in pixels. */
  const MARGIN = 700;
  const chunks = $derived(chunksOf(blocks));
  const highlights = $derived(pane.shapesHidden ? [] : highlightsOf(pane.shown));
  /** As last laid out; until then, a chunk's height is a guess. */
  const heights = $derived(chunks.map(guessHeight));
  let placed = $state.raw<Placed[]>([]);
  let viewHeight = $state(0);
  let scroller: HTMLElement;
  let paper: HTMLElement;

  const indexOf = (element: Element) => Number(element.getAttribute("data-chunk"));

  /** Lays out the chunks near the view, those that are selected, and the one `asked` for. */
  async function layOut(asked?: number) {
    const view = scroller.getBoundingClientRect();
    const laid = [...paper.children].map((element) => ({
      element,
      box: element.getBoundingClientRect(),
    }));
    for (const { element, box } of laid) heights[indexOf(element)] = box.height;
    const kept = laid
      .filter(({ element }) => getSelection()?.containsNode(element, true))
      .map(({ element }) => indexOf(element));
    const from = scroller.scrollTop - MARGIN;
    const next = placeChunks(
      heights,
      [from, from + view.height + 2 * MARGIN],
      [...kept, asked ?? 0],
    );
    if (next.length === placed.length && next.every(({ index }, at) => index === placed[at]?.index))
      return;
    placed = next;
    await tick();
    // What is being read stays still when a guess above it turns out wrong.
    const anchor = laid.find(({ box }) => box.bottom > view.top && box.top < view.bottom);
    if (!anchor?.element.isConnected) return;
    const shift = anchor.element.getBoundingClientRect().top - anchor.box.top;
    if (Math.abs(shift) >= 1) scroller.scrollTop += shift;
  }

  $effect(() => {
    void viewHeight;
    untrack(layOut);
  });

  $effect(() => {
    untrack(reveal);
    return pane.onReveal(reveal);
  });

  async function reveal() {
    const start = pane.selection?.view ? spanOf(pane.selection.view)?.[0] : undefined;
    if (start === undefined) return;
    const index = chunks.findIndex(({ span }) => span[1] > start);
    await layOut(index);
    await tick();
    const piece = paper.querySelector(`[data-chunk="${index}"] .selected`);
    const [box, view] = [piece?.getBoundingClientRect(), scroller.getBoundingClientRect()];
    if (box && (box.top < view.top || box.bottom > view.bottom))
      piece?.scrollIntoView({ block: "center" });
  }

  function onselectionchange() {
    const selection = getSelection();
    const range = selection?.rangeCount && !selection.isCollapsed ? selection.getRangeAt(0) : null;
    const pieces =
      range && paper.contains(range.commonAncestorContainer)
        ? [...paper.querySelectorAll("[data-start]")]
        : [];
    const touched = pieces.filter((piece) => range?.intersectsNode(piece));
    const [first, last] = [touched[0], touched.at(-1)];
    if (!range || !first || !last) return void (pane.draftSelector = null);
    // A selection can also start or end between pieces, as after a triple click.
    const offset = (piece: Element, node: Node, at: number, otherwise: number) =>
      Number(piece.getAttribute("data-start")) +
      (node.parentNode === piece
        ? at
        : node === piece
          ? at && (piece.textContent?.length ?? 0)
          : otherwise);
    const start = offset(first, range.startContainer, range.startOffset, 0);
    const end = offset(last, range.endContainer, range.endOffset, last.textContent?.length ?? 0);
    pane.draftSelector = end > start ? new DraftPassage([start, end]) : null;
  }

  function coveringAt({ target }: MouseEvent) {
    const start = target instanceof HTMLElement ? Number(target.dataset.start) : NaN;
    return within(highlights, [start, start + 1]).map(({ view }) => view);
  }

  function onkeydown(event: KeyboardEvent) {
    // These scroll the text, and do not turn to the next file.
    if (event.key === "PageUp" || event.key === "PageDown") event.stopPropagation();
    if (event.key === "Escape") pane.select(null);
    if (event.key !== "Enter") return;
    event.preventDefault();
    onselectionchange();
    pane.actions.perform(pane.draftSelector ? "annotateSelection" : "editNote");
  }
</script>

<svelte:document {onselectionchange} />

<div bind:this={scroller} bind:clientHeight={viewHeight} class="scroller" onscroll={() => layOut()}>
  <!-- Editable only to have a caret, so that words can be selected by keyboard. No edit is let through. -->
  <div
    bind:this={paper}
    class="paper selectable"
    role="textbox"
    tabindex="0"
    contenteditable="true"
    spellcheck="false"
    aria-readonly="true"
    aria-multiline="true"
    aria-label={t("text.label")}
    data-viewer
    onbeforeinput={(event) => event.preventDefault()}
    onclick={(event) => getSelection()?.isCollapsed && pane.pick(coveringAt(event))}
    onpointerover={(event) => (pane.hovered = coveringAt(event)[0] ?? null)}
    onpointerleave={() => (pane.hovered = null)}
    {onkeydown}
  >
    {#each placed as { index, gap } (index)}
      {const chunk = $derived(chunks[index])}
      <div data-chunk={index} style:margin-top="{gap}px">
        {#if chunk}<TextChunk {chunk} {highlights} />{/if}
      </div>
    {/each}
  </div>
</div>

<style>
  .scroller {
    height: 100%;
    overflow: hidden scroll;
    overflow-anchor: none;
  }
  .paper {
    max-width: 760px;
    min-height: 100%;
    margin: auto;
    padding: 36px 44px 80px;
    outline: none;
    background: var(--raised);
    font: 15px / 1.6 var(--font-serif);
    cursor: text;
  }
</style>
