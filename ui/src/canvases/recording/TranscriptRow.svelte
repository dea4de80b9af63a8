<!-- One passage of the transcript: its time and speaker, which play it, beside its words. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import { t } from "../../kit/messages/t";
  import { formatTime } from "../../kit/time/time";
  import { usePane } from "../../state/panes.svelte";
  import { playerOf } from "./player.svelte";
  import { transcriptOf } from "./transcript.svelte";

  interface Props {
    index: number;
    count: number;
    top: number;
    start: number;
    speaker: string;
    /** Shown where there is no speaker. */
    tier?: string;
    isHeard: boolean;
    isSelected: boolean;
    children: Snippet;
  }
  let { index, count, top, start, speaker, tier, isHeard, isSelected, children }: Props = $props();

  const pane = usePane();
  const time = $derived(formatTime(Math.floor(start), 0));
</script>

<div
  class={["passage", { selected: isSelected }]}
  role="listitem"
  aria-posinset={index + 1}
  aria-setsize={count}
  aria-current={isHeard ? "time" : undefined}
  style:top="{top}px"
  style:--colour={transcriptOf(pane).colourOf(speaker)}
>
  <button
    class="small"
    tabindex="-1"
    title={t("transcript.playFrom", { time })}
    onmousedown={(event) => event.preventDefault()}
    onclick={() => playerOf(pane).playRange(start)}
  >
    <span class="soft time">{time}</span>
    <span class={["clipped name", { soft: !speaker }]} dir="auto">{speaker || tier}</span>
  </button>
  {@render children()}
</div>

<style>
  .passage {
    position: absolute;
    inset-inline: 0;
    display: grid;
    grid-template-columns: var(--gutter) minmax(0, 46em);
    padding-right: 14px;
    contain: layout paint;
  }
  .passage[aria-current] {
    background: var(--hover);
  }
  .passage.selected {
    background: var(--accent-soft);
  }
  button {
    display: flex;
    align-items: start;
    gap: 8px;
    margin: 5px 10px 5px 0;
    padding: 0 8px 0 12px;
    border-right: 3px solid var(--colour, var(--line));
    border-radius: 0;
    line-height: 22px;
    cursor: pointer;
  }
  .time {
    flex: none;
    font-variant-numeric: tabular-nums;
  }
  button:hover .time {
    color: var(--accent);
    text-decoration: underline;
  }
  .name {
    flex: 1;
    font-weight: 600;
    text-align: right;
  }
  .passage :global(.words) {
    padding: 5px 0;
    font: 14px / 22px var(--font-serif);
    overflow-wrap: break-word;
    white-space: pre-wrap;
    cursor: text;
  }
</style>
