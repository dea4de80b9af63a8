<script lang="ts">
  import Check from "@lucide/svelte/icons/check";
  import CircleAlert from "@lucide/svelte/icons/circle-alert";
  import Ellipsis from "@lucide/svelte/icons/ellipsis";
  import { perform } from "../actions/perform";
  import { capsOf } from "../actions/shortcuts";
  import { page } from "../annotations/page.svelte";
  import { saveQueue } from "../annotations/saveQueue";
  import { conflicts } from "../exchange/conflicts.svelte";
  import JobStatus from "../feedback/JobStatus.svelte";
  import { jobs } from "../feedback/jobs.svelte";
  import { t } from "../i18n/t";
  import { isDocument, isRecording, isWorld } from "../library/canvasState";
  import { position } from "../library/navigation";
  import { formatPlace } from "../maps/measures";
  import { unproject } from "../maps/places";
  import { session } from "../project/session.svelte";
  import { PLAY_WHILE_TYPING } from "../recordings/actions";
  import { stage } from "../stage/stage.svelte";
  import { remotes } from "../sync/remotes.svelte";
  import SyncStatus from "../sync/SyncStatus.svelte";

  const Glyph = $derived({ saved: Check, saving: Ellipsis, failed: CircleAlert }[saveQueue.status]);
  const place = $derived(position());
  const hint = $derived.by(() => {
    if (stage.request) return stage.request.hint;
    if (isRecording(page.canvas) && stage.tool === "select") {
      const keys = capsOf(PLAY_WHILE_TYPING).join("+");
      return page.selection ? t("hint.playWhileTyping", { keys }) : t("hint.timeline");
    }
    if (!stage.drawable) return "";
    if (stage.tool !== "select") return t(`hint.${stage.tool}`);
    const shape = page.selection?.regions[0]?.shape.type;
    if (!shape) return "";
    return t(shape === "POLYGON" || shape === "POLYLINE" ? "hint.vertices" : "hint.selected");
  });
</script>

<footer class="line soft small">
  <span class="line save {saveQueue.status}">
    <Glyph size={13} aria-hidden="true" />{t(`status.${saveQueue.status}`)}
  </span>
  {#if place && !isWorld(page.canvas) && !isRecording(page.canvas) && !isDocument(page.canvas)}
    <button class="place" title={t("action.goToPage")} onclick={() => perform("goToPage")}>
      {t("status.page", place)}
    </button>
  {/if}
  <span class="pointer">
    {#if stage.pointer && isWorld(page.canvas)}{formatPlace(
        unproject(stage.pointer),
      )}{:else if stage.pointer}
      {t("status.pointer", {
        x: String(Math.floor(stage.pointer[0])),
        y: String(Math.floor(stage.pointer[1])),
      })}
    {/if}
  </span>
  <div class="line grow middle">
    {#each jobs.running as job (job.job)}<JobStatus {job} />{:else}
      <span class="clipped">{hint}</span>
    {/each}
  </div>
  {#if conflicts.waiting.length > 0}
    <button class="conflicts" onclick={() => perform("conflicts")}>
      {t("conflicts.count", { count: conflicts.waiting.length })}
    </button>
  {/if}
  {#if remotes.list.length > 0}<SyncStatus />{/if}
  {#if session.current.offline}<span>{t("status.offline")}</span>{/if}
  <button class="link" title={t("settings.authorHint")} onclick={() => perform("settings")}>
    {session.current.settings.author || t("status.noAuthor")}
  </button>
</footer>

<style>
  footer {
    gap: 16px;
    height: 28px;
    padding: 0 14px;
    border-top: 1px solid var(--line);
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  .save {
    gap: 4px;
    min-width: 66px;
  }
  .saved :global(svg) {
    color: var(--good);
  }
  .failed {
    color: var(--danger);
    font-weight: 600;
  }
  .place {
    margin-inline: -6px;
    padding: 2px 6px;
  }
  .place:hover {
    background: var(--hover);
  }
  .pointer {
    min-width: 100px;
  }
  .middle {
    gap: 16px;
    justify-content: center;
  }
  .conflicts {
    padding: 1px 8px;
    background: var(--warning-soft);
    color: var(--warning);
    font-weight: 600;
  }
</style>
