<!-- The transcript under the timeline, or how to begin one. -->
<script lang="ts">
  import ScrollText from "@lucide/svelte/icons/scroll-text";
  import { keyCapsOf } from "../../kit/actions/shortcuts";
  import { t } from "../../kit/messages/t";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import { usePane } from "../../state/panes.svelte";
  import SpeakerBar from "./SpeakerBar.svelte";
  import { transcriptOf } from "./transcript.svelte";
  import { PLAY_WHILE_TYPING } from "./transcriptActions";
  import TranscriptList from "./TranscriptList.svelte";

  const pane = usePane();
  const transcript = transcriptOf(pane);
</script>

<div class="panel">
  {#if !transcript.isEmpty}
    <SpeakerBar />
    {#key pane.canvas?.key}<TranscriptList />{/key}
  {:else if pane.loaded}
    <EmptyState
      icon={ScrollText}
      title={t("transcript.none")}
      hint={t("transcript.noneHint", { keys: keyCapsOf(PLAY_WHILE_TYPING).join("+") })}
    >
      <div class="line wrapping">
        {#each ["writeTranscript", "proposePassages"] as const as id (id)}
          <button
            class="button"
            disabled={!pane.actions.isEnabled(id)}
            onclick={() => pane.actions.perform(id)}
          >
            {t(`action.${id}`)}
          </button>
        {/each}
      </div>
    </EmptyState>
  {/if}
</div>

<style>
  .panel {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    border-top: 1px solid var(--line);
    background: var(--field);
  }
  .line {
    justify-content: center;
  }
</style>
