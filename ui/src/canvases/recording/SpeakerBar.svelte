<!-- The speakers with their keys, above the transcript. A press gives one the selected passage. -->
<script lang="ts">
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import { keyCapsOf } from "../../kit/actions/shortcuts";
  import { t } from "../../kit/messages/t";
  import { usePane } from "../../state/panes.svelte";
  import { giveSpeaker, mayGiveSpeaker, speakerKey } from "./speakers";
  import { transcriptOf } from "./transcript.svelte";

  const pane = usePane();
  const transcript = transcriptOf(pane);

  const speaking = $derived(transcript.current && transcript.speakerIn(transcript.current));
</script>

<!-- A press here leaves the cursor in the text. -->
<div class="speakers" role="presentation" onmousedown={(event) => event.preventDefault()}>
  <div class="names grow" role="group" aria-label={t("speakers.title")}>
    {#each transcript.speakers as speaker, index (speaker)}
      {const shortcut = $derived(speakerKey(index))}
      <button
        class="speaker small"
        aria-pressed={speaker === speaking}
        title={t("speakers.give", { speaker })}
        onclick={() =>
          mayGiveSpeaker(pane)
            ? giveSpeaker(pane, speaker === speaking ? "" : speaker)
            : pane.actions.perform("speakers")}
      >
        <span class="dot" style:background={transcript.colourOf(speaker)}></span>
        <span class="clipped" dir="auto">{speaker}</span>
        {#if shortcut}<span class="soft key">{keyCapsOf(shortcut).join("+")}</span>{/if}
      </button>
    {:else}
      <button class="button quiet" onclick={() => pane.actions.perform("addSpeaker")}>
        {t("action.addSpeaker")}
      </button>
    {/each}
  </div>
  <ActionButton id="speakers" />
  <ActionButton id="proposePassages" />
</div>

<style>
  .speakers {
    display: flex;
    flex: none;
    align-items: center;
    gap: 2px;
    padding: 2px 8px;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
  .names {
    display: flex;
    flex-wrap: wrap;
    gap: 2px;
    max-height: 52px;
    overflow: hidden auto;
  }
  .speaker {
    display: flex;
    align-items: center;
    gap: 6px;
    max-width: 200px;
    height: 24px;
    padding: 0 8px;
  }
  .speaker:hover {
    background: var(--hover);
  }
  .speaker[aria-pressed="true"] {
    background: var(--accent-soft);
  }
  .key {
    flex: none;
    font-size: 11px;
  }
</style>
