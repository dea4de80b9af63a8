<!-- The selected annotation's start and end, to be typed or taken from the playhead. -->
<script lang="ts">
  import Crosshair from "@lucide/svelte/icons/crosshair";
  import type { Selection } from "../annotations/selection.svelte";
  import type { TimeRange } from "../api/bindings";
  import { t } from "../i18n/t";
  import IconButton from "../widgets/IconButton.svelte";
  import { player } from "./player.svelte";
  import TimeInput from "./TimeInput.svelte";

  let { selection, range }: { selection: Selection; range: TimeRange } = $props();

  function set(end: "start" | "end", time: number) {
    const instant = range.start === range.end && end === "start";
    selection.setTime(instant ? { start: time, end: time } : { ...range, [end]: time });
  }
</script>

<div class="line wrapping">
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
          onclick={() => set(end, player.mark)}
        />
      </span>
    </div>
  {/each}
</div>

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
