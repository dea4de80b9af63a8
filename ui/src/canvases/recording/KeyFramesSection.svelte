<!-- The key frames of the selected shape on a video. -->
<script lang="ts">
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import { t } from "../../kit/messages/t";
  import { formatTime } from "../../kit/time/time";
  import { usePane } from "../../state/panes.svelte";
  import type { Selection } from "../../state/selection.svelte";
  import { isSameTime, keyFramesOf } from "./keyFrames";
  import { movableIn } from "./movingShapes";
  import { playerOf } from "./player.svelte";

  let { selection }: { selection: Selection } = $props();

  const pane = usePane();
  const player = playerOf(pane);

  const frames = $derived(selection.view ? keyFramesOf(selection.view) : []);
</script>

{#if movableIn(pane)}
  <div role="group" aria-label={t("keyFrames.title")}>
    <div class="line heading">
      <p class="soft small grow">{t("keyFrames.title")}</p>
      <ActionButton id="addKeyFrame" />
      <ActionButton id="removeKeyFrame" />
    </div>
    {#each frames as { time } (time)}
      <button
        class="button quiet"
        aria-current={isSameTime(time, player.frameStart)}
        onclick={() => player.seek(time)}
      >
        {formatTime(time, 2)}
      </button>
    {:else}
      <p class="soft small">{t("keyFrames.hint")}</p>
    {/each}
  </div>
{/if}

<style>
  .heading {
    gap: 0;
    font-weight: 600;
  }
  .button[aria-current="true"] {
    background: var(--accent-soft);
  }
</style>
