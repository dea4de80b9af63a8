<!-- The selected annotation's start and end, to be typed or taken from the playhead. -->
<script lang="ts">
  import Crosshair from "@lucide/svelte/icons/crosshair";
  import { t } from "../../kit/messages/t";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { usePane } from "../../state/panes.svelte";
  import type { Selection } from "../../state/selection.svelte";
  import { playerOf } from "./player.svelte";
  import TimeInput from "./TimeInput.svelte";

  let { selection }: { selection: Selection } = $props();

  const player = playerOf(usePane());

  const range = $derived(selection.range);

  function set(end: "start" | "end", time: number) {
    if (!range) return;
    const instant = range.start === range.end && end === "start";
    selection.setTime(instant ? { start: time, end: time } : { ...range, [end]: time });
  }
</script>

{#if range}<div class="line wrapping">
    {#each ["start", "end"] as const as end (end)}
      <div>
        <p class="soft small" aria-hidden="true">{t(`times.${end}`)}</p>
        <span class="line">
          <TimeInput
            label={t(`times.${end}`)}
            time={range[end] ?? player.duration}
            set={(time) => set(end, time)}
          />
          <IconButton
            small
            icon={Crosshair}
            label={t(`times.${end}Here`)}
            onclick={() => set(end, player.frameStart)}
          />
        </span>
      </div>
    {/each}
  </div>{/if}

<style>
  span {
    gap: 0;
  }
  div {
    gap: 4px;
  }
  p {
    margin-bottom: 3px;
    font-weight: 600;
  }
</style>
