<!-- What is being said, over the foot of a video. -->
<script lang="ts">
  import { usePane } from "../../state/panes.svelte";
  import { transcriptOf } from "./transcript.svelte";

  const transcript = transcriptOf(usePane());

  const said = $derived(
    transcript.heard
      .flatMap((index) => transcript.passages[index] ?? [])
      .filter(({ text }) => text),
  );
</script>

<!-- The transcript is their accessible form. -->
<div class="captions" aria-hidden="true">
  {#each said as { view, speaker, text } (view.id)}
    <p dir="auto">
      {#if speaker}<b style:color={transcript.colourOf(speaker)}>{speaker}</b>{/if}
      {text}
    </p>
  {/each}
</div>

<style>
  .captions {
    position: absolute;
    inset: auto 60px 54px;
    display: flex;
    flex-direction: column;
    align-items: center;
    gap: 2px;
    max-height: 40%;
    overflow: hidden;
    pointer-events: none;
  }
  p {
    max-width: 42em;
    padding: 2px 10px;
    border-radius: 4px;
    background: rgb(0 0 0 / 80%);
    color: white;
    font-size: clamp(12px, 1.8vh, 18px);
    text-align: center;
  }
  b {
    margin-inline-end: 4px;
  }
</style>
