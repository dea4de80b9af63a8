<!-- The bar along the bottom: the save state, the position, hints, jobs and the extensions' items. -->
<script lang="ts">
  import Check from "@lucide/svelte/icons/check";
  import CircleAlert from "@lucide/svelte/icons/circle-alert";
  import Ellipsis from "@lucide/svelte/icons/ellipsis";
  import type { Point } from "../kit/api/bindings";
  import { t } from "../kit/messages/t";
  import { jobs } from "../kit/notices/jobs.svelte";
  import JobStatus from "../kit/notices/JobStatus.svelte";
  import { stageOf } from "../stage/stage.svelte";
  import { registered } from "../state/extensions";
  import { pageNumber } from "../state/navigation";
  import { overview } from "../state/overview.svelte";
  import { usePane } from "../state/panes.svelte";
  import { saveQueue } from "../state/saveQueue";
  import { session } from "../state/session.svelte";
  import { undoHistory } from "../state/undoHistory.svelte";

  const pane = usePane();
  const stage = stageOf(pane);

  const Glyph = $derived({ saved: Check, saving: Ellipsis, failed: CircleAlert }[saveQueue.status]);
  const place = $derived(pageNumber(pane));
  const formatPixel = ([x, y]: Point) =>
    t("status.pointer", { x: String(Math.floor(x)), y: String(Math.floor(y)) });
  const hint = $derived.by(() => {
    if (overview.view) return "";
    if (stage.areaRequest) return stage.areaRequest.hint;
    if (stage.mode) return stage.mode.hint();
    if (!stage.tool && pane.kind?.statusHint) return pane.kind.statusHint(pane);
    if (!stage.drawable) return "";
    if (stage.tool) return t(`hint.${stage.tool.id}`);
    if (pane.many.length > 0) return t("hint.many");
    if (pane.selection?.isFixed) return pane.selection.readOnly ? "" : t("hint.locked");
    const shape = pane.selection?.regions[0]?.shape.type;
    if (!shape) return "";
    return t(shape === "POLYGON" || shape === "POLYLINE" ? "hint.vertices" : "hint.selected");
  });
</script>

<!-- The project can hold a change before the window shows it. `data-caught-up` tells the window tests. -->
<footer class="line soft small" data-caught-up={saveQueue.isAnswered && !undoHistory.isStepping}>
  <span class="line save {saveQueue.status}">
    <Glyph size={13} aria-hidden="true" />{t(`status.${saveQueue.status}`)}
  </span>
  {#if place && pane.kind?.isPage}
    <button
      class="place"
      title={t("action.goToPage")}
      onclick={() => pane.actions.perform("goToPage")}
    >
      {t("status.page", place)}
    </button>
  {/if}
  <span class="pointer">
    {#if stage.pointer && !overview.view}{(pane.kind?.formatPointer ?? formatPixel)(
        stage.pointer,
      )}{/if}
  </span>
  <div class="line grow middle">
    {#each jobs.running as job (job.job)}<JobStatus {job} />{:else}
      <span class="clipped">{hint}</span>
    {/each}
  </div>
  {#each registered("statusItems").flat() as Item (Item)}<Item />{/each}
  {#if session.current.offline}<span>{t("status.offline")}</span>{/if}
  <button
    class="link"
    title={t("settings.authorHint")}
    onclick={() => pane.actions.perform("settings")}
  >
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
</style>
