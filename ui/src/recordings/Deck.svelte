<!-- The controls and the timeline of a recording. -->
<script lang="ts">
  import Pause from "@lucide/svelte/icons/pause";
  import { onDestroy, untrack } from "svelte";
  import ActionButton from "../actions/ActionButton.svelte";
  import { page } from "../annotations/page.svelte";
  import { t } from "../i18n/t";
  import { player, SPEEDS } from "./player.svelte";
  import { formatTime } from "./time";
  import TimeInput from "./TimeInput.svelte";
  import Timeline from "./Timeline.svelte";
  import { timeline } from "./timeline.svelte";

  const key = $derived(page.canvas?.key);
  const canvasState = $derived(page.canvas?.state);

  $effect(() => {
    void [key, canvasState];
    untrack(() => {
      void player.load(page.canvas);
      timeline.fit();
    });
  });
  onDestroy(() => queueMicrotask(() => void player.load(null)));
</script>

<div class="transport" role="group" aria-label={t("menu.recording")}>
  <div class="play"><ActionButton id="play" icon={player.playing ? Pause : undefined} /></div>
  <ActionButton id="stepBack" />
  <ActionButton id="stepOn" />
  <TimeInput label={t("player.position")} time={player.time} set={(time) => player.seek(time)} />
  <span class="soft small grow clipped">/ {formatTime(player.duration, 0)}</span>
  <ActionButton id="markIn" />
  <ActionButton id="markOut" />
  <ActionButton id="markInstant" />
  <ActionButton id="loop" />
  <button
    class="speed small"
    title={t("player.speed")}
    onclick={() =>
      player.setSpeed(SPEEDS.find((speed) => speed > player.speed) ?? Math.min(...SPEEDS))}
  >
    {t("player.times", { speed: player.speed })}
  </button>
  <ActionButton id="timelineOut" />
  <ActionButton id="timelineIn" />
</div>
<Timeline />

<style>
  .transport {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    gap: 2px;
    padding: 5px 8px;
  }
  span {
    flex-basis: 0;
    padding-left: 4px;
  }
  .play :global(button),
  .play :global(button:enabled:hover) {
    border-radius: 50%;
    outline-offset: 2px;
    background: var(--accent);
    color: var(--on-accent);
  }
  .play :global(svg) {
    fill: currentColor;
    scale: 0.8;
  }
  .speed {
    width: 42px;
    height: 30px;
    text-align: center;
  }
  .speed:hover {
    background: var(--hover);
  }
</style>
