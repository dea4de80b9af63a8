<!-- The controls and the timeline of a recording. -->
<script lang="ts">
  import Pause from "@lucide/svelte/icons/pause";
  import { onDestroy, tick } from "svelte";
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import { t } from "../../kit/messages/t";
  import { formatTime } from "../../kit/time/time";
  import { panes, usePane } from "../../state/panes.svelte";
  import { openAtKeptPlace } from "./keptPlace.svelte";
  import { playerOf, SPEEDS } from "./player.svelte";
  import TimeInput from "./TimeInput.svelte";
  import Timeline from "./Timeline.svelte";

  const pane = usePane();
  const player = playerOf(pane);

  const key = $derived(pane.canvas?.key);

  openAtKeptPlace(pane);
  // The viewer that had the keyboard has gone with the page before.
  $effect(() => {
    void key;
    void tick().then(() => {
      if (document.activeElement === document.body && pane === panes.active) pane.focus();
    });
  });
  $effect(() =>
    pane.onReveal(() => {
      const range = pane.selection?.range;
      if (range) player.seek(range.start);
    }),
  );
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
    {t("player.speedFactor", { speed: player.speed })}
  </button>
  <ActionButton id="spectrogram" />
  <ActionButton id="timelineOut" />
  <ActionButton id="timelineIn" />
</div>
{#if player.warning && !player.failure}
  <p class="line soft small">
    <span class="grow clipped" title={player.warning}>{player.warning}</span>
    {#if player.mayCopy && player.copy?.needsFfmpeg}
      <button class="button quiet" onclick={() => pane.actions.perform("makeViewingCopy")}>
        {t("action.makeViewingCopy")}
      </button>
    {/if}
  </p>
{/if}
<Timeline />

<style>
  .transport {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    padding: 5px 8px;
  }
  p {
    flex: none;
    padding: 0 10px 4px;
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
