<script lang="ts">
  import { tick, untrack } from "svelte";
  import { SvelteSet } from "svelte/reactivity";
  import { perform } from "../actions/perform";
  import { page } from "../annotations/page.svelte";
  import type { Block } from "../api/bindings";
  import { t } from "../i18n/t";
  import { stage } from "../stage/stage.svelte";
  import { type Chunk, chunksOf, highlightsOf, within } from "./highlights";
  import { marked } from "./marked.svelte";
  import TextChunk from "./TextChunk.svelte";

  let { blocks }: { blocks: Block[] } = $props();

  const [LINE_HEIGHT, LINE_LENGTH] = [24, 75];
  const chunks = $derived(chunksOf(blocks));
  const highlights = $derived(stage.shapesHidden ? [] : highlightsOf(page.shown));
  const near = new SvelteSet([0]);
  /** As last laid out; until then, a chunk's height is a guess. */
  const heights = new Map<number, number>();
  let scroller: HTMLElement;
  let sheet: HTMLElement;

  const guess = ({ blocks, span }: Chunk) =>
    LINE_HEIGHT * Math.max(blocks.length, blocks.length / 2 + (span[1] - span[0]) / LINE_LENGTH);
  const indexOf = (element: Element) => Number(element.getAttribute("data-chunk"));

  $effect(() => {
    const watcher = new IntersectionObserver(
      async (entries) => {
        const top = scroller.getBoundingClientRect().top;
        const below = [...sheet.children].filter(
          (chunk) => chunk.getBoundingClientRect().bottom > top,
        );
        const anchor = below.slice(0, 2).find((chunk) => near.has(indexOf(chunk))) ?? below[0];
        const before = anchor?.getBoundingClientRect().top ?? 0;
        for (const { target, isIntersecting, boundingClientRect } of entries) {
          const index = indexOf(target);
          if (isIntersecting) near.add(index);
          else if (near.has(index) && !getSelection()?.containsNode(target, true)) {
            heights.set(index, boundingClientRect.height);
            near.delete(index);
          }
        }
        await tick();
        // What is being read stays still when a guess above it turns out wrong.
        const shift = (anchor?.getBoundingClientRect().top ?? 0) - before;
        if (Math.abs(shift) >= 1) scroller.scrollTop += shift;
      },
      { root: scroller, rootMargin: "800px 0px" },
    );
    for (const chunk of sheet.children) watcher.observe(chunk);
    return () => watcher.disconnect();
  });

  $effect(() => {
    void stage.reveals;
    untrack(reveal);
  });

  async function reveal() {
    const scope = page.selection?.view?.scope;
    const start = scope?.kind === "passage" ? scope.span?.[0] : undefined;
    if (start === undefined) return;
    const index = chunks.findIndex(({ span }) => span[1] > start);
    near.add(index);
    await tick();
    const piece = sheet.children[index]?.querySelector(".selected");
    const [box, view] = [piece?.getBoundingClientRect(), scroller.getBoundingClientRect()];
    if (box && (box.top < view.top || box.bottom > view.bottom))
      piece?.scrollIntoView({ block: "center" });
  }

  function onselectionchange() {
    const selection = getSelection();
    const range = selection?.rangeCount && !selection.isCollapsed ? selection.getRangeAt(0) : null;
    const pieces =
      range && sheet.contains(range.commonAncestorContainer)
        ? [...sheet.querySelectorAll("[data-start]")]
        : [];
    const touched = pieces.filter((piece) => range?.intersectsNode(piece));
    const [first, last] = [touched[0], touched.at(-1)];
    if (!range || !first || !last) return void (marked.current = null);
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
    marked.current = end > start ? { span: [start, end] } : null;
  }

  function coveringAt({ target }: MouseEvent) {
    const start = target instanceof HTMLElement ? Number(target.dataset.start) : NaN;
    return within(highlights, [start, start + 1]).map(({ view }) => view);
  }

  function onkeydown(event: KeyboardEvent) {
    // These scroll the text, and do not turn to the next file.
    if (event.key === "PageUp" || event.key === "PageDown") event.stopPropagation();
    if (event.key === "Escape") page.select(null);
    if (event.key !== "Enter") return;
    event.preventDefault();
    onselectionchange();
    perform(marked.current ? "annotateMarked" : "editNote");
  }
</script>

<svelte:document {onselectionchange} />

<div bind:this={scroller} class="scroller">
  <!-- Editable only to have a caret, so that words can be selected by keyboard. No edit is let through. -->
  <div
    bind:this={sheet}
    class="sheet selectable"
    role="textbox"
    tabindex="0"
    contenteditable="true"
    spellcheck="false"
    aria-readonly="true"
    aria-multiline="true"
    aria-label={t("document.text")}
    data-stage
    onbeforeinput={(event) => event.preventDefault()}
    onclick={(event) => getSelection()?.isCollapsed && page.pick(coveringAt(event))}
    onpointerover={(event) => (page.hovered = coveringAt(event)[0] ?? null)}
    onpointerleave={() => (page.hovered = null)}
    {onkeydown}
  >
    {#each chunks as chunk, index (index)}
      <div
        data-chunk={index}
        style:height={near.has(index) ? null : `${heights.get(index) ?? guess(chunk)}px`}
      >
        {#if near.has(index)}<TextChunk {chunk} {highlights} />{/if}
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
  .sheet {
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
