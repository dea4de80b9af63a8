<!-- One chunk of a text, with its highlights. -->
<script lang="ts">
  import { usePane } from "../../state/panes.svelte";
  import { colourOf } from "../../state/tagColours.svelte";
  import type { Chunk } from "./chunks";
  import { type Highlight, piecesOf, within } from "./highlights";

  let { chunk, highlights }: { chunk: Chunk; highlights: Highlight[] } = $props();

  const pane = usePane();

  const here = $derived(within(highlights, chunk.span));
</script>

{#each chunk.parts as { kind, runs, continued, continues }, index (index)}
  <p class={[kind, { continued, continues }]} dir="auto">
    {#each runs as run (run)}{#each piecesOf(run, here) as { start, text, covering } (start)}{const [
          top,
        ] = $derived(covering)}<span
          data-start={start}
          class={{
            bold: run.bold,
            italic: run.italic,
            code: run.code,
            cell: run.cell && start === run.start,
            highlight: top,
            overlap: covering.length > 1,
            selected: covering.some(({ view }) => pane.isSelected(view.id)),
            hovered: covering.some(({ view }) => view.id === pane.hovered?.id),
          }}
          style:--colour={top && colourOf(top.view.tags[0])}
        >
          {text}
        </span>{/each}{/each}
  </p>
{/each}

<style>
  p {
    min-height: 1.6em;
    padding-bottom: 0.7em;
    overflow-wrap: anywhere;
  }
  span {
    white-space: pre-wrap;
  }
  .continues,
  .line,
  .item,
  .row {
    display: block;
    padding-bottom: 0;
  }
  .title,
  .heading,
  .bold {
    font-weight: 700;
  }
  .title {
    font-size: 1.5em;
  }
  .heading {
    padding-block: 0.6em 0.3em;
    font-size: 1.15em;
  }
  .item {
    display: list-item;
    margin-inline-start: 1.4em;
  }
  .continued {
    list-style: none;
  }
  .quote {
    padding-inline-start: 1em;
    border-inline-start: 3px solid var(--line-strong);
  }
  .italic {
    font-style: italic;
  }
  .code {
    font: 0.9em var(--font-mono);
  }
  .cell:not(:first-child) {
    margin-inline-start: 1.5em;
  }
  .highlight {
    --strength: 30%;
    border-bottom: 2px solid var(--colour);
    background: color-mix(in srgb, var(--colour) var(--strength), transparent);
  }
  .overlap,
  .hovered {
    --strength: 42%;
  }
  .selected {
    border-color: var(--text);
    background: var(--colour);
    color: #16181c;
  }
</style>
