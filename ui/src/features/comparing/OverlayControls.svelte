<!-- The strip that blends, aligns and takes off the picture on top. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import { t } from "../../kit/messages/t";
  import Segments from "../../kit/widgets/Segments.svelte";
  import { stageOf } from "../../stage/stage.svelte";
  import { usePane } from "../../state/panes.svelte";
  import { type Overlay, overlayOf } from "./overlays.svelte";

  let { overlay, label, problem }: { overlay: Overlay; label: string; problem: string } = $props();

  const pane = usePane();
  const own = overlayOf(pane);
</script>

<div class="floating line over-viewer" role="group" aria-label={t("overlay.title")}>
  {#if own.picking}
    <span role="status">
      {t(`overlay.click.${own.picking}`, { number: own.pointNumber, picture: label })}
    </span>
    <button class="button quiet" onclick={() => stageOf(pane).chooseTool(null)}>
      {t("dialog.cancel")}
    </button>
  {:else}
    <div class="line wrapping">
      {#if problem}<span class="problem" role="alert">{problem}</span>{:else}
        <span class="clipped name" dir="auto" title={label}>{label}</span>
        <Segments
          label={t("overlay.title")}
          options={(["opacity", "curtain"] as const).map((value) => ({
            value,
            label: t(`overlay.${value}`),
          }))}
          bind:chosen={() => overlay.mode, (mode) => own.change({ mode })}
        />
        <input
          type="range"
          aria-label={t(`overlay.${overlay.mode}`)}
          bind:value={() => overlay.amount, (amount) => own.change({ amount })}
        />
        <button class="button quiet" onclick={() => own.align()}>{t("overlay.align")}</button>
        {#if overlay.matches.length === 2}
          <button
            class="button quiet"
            title={t("overlay.thirdHint")}
            onclick={() => own.align(true)}
          >
            {t("overlay.third")}
          </button>
        {/if}
      {/if}
    </div>
    <ActionButton id="removeOverlay" icon={X} />
  {/if}
</div>

<style>
  .name {
    max-width: 110px;
    font-weight: 600;
  }
  input {
    width: 110px;
  }
</style>
