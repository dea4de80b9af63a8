<!-- The report of an import, with the ways to undo it or review its conflicts. -->
<script lang="ts">
  import type { ImportOutcome } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import ProblemList from "../../kit/notices/ProblemList.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import type { Pane } from "../../state/pane.svelte";
  import { undoHistory } from "../../state/undoHistory.svelte";

  interface Props extends Closable {
    pane: Pane;
    report: ImportOutcome;
    /** Imports the same files again, over the lines that were corrected. */
    overwrite?: () => Promise<void>;
  }
  let { pane, report, overwrite, close }: Props = $props();

  const FIGURES = ["added", "updated", "unchanged", "conflicts"] as const;

  const { text } = $derived(report);
  const isOnlyText = $derived(text && FIGURES.every((figure) => report[figure] === 0));

  function replaceCorrections() {
    const run = overwrite;
    close();
    run?.().catch(notices.fail);
  }

  function instead(id: "undo" | "conflicts") {
    close();
    pane.actions.perform(id);
  }
</script>

<Dialog title={t("import.title")} {close} width={540}>
  {#if !isOnlyText}<dl>
      {#each FIGURES as figure (figure)}
        <div class={{ soft: report[figure] === 0 }}>
          <dt class="soft small">{t(`import.${figure}`)}</dt>
          <dd>{t("number", { count: report[figure] })}</dd>
        </div>
      {/each}
    </dl>{/if}
  {#if text}
    {#if text.pages > 0}<p>{t("import.textPages", { count: text.pages })}</p>{/if}
    {#if text.unchanged > 0}<p>{t("import.textUnchanged", { count: text.unchanged })}</p>{/if}
    {#if text.keptCorrections > 0}
      <p class="caution">{t("import.keptCorrections", { count: text.keptCorrections })}</p>
    {/if}
  {/if}
  {#if report.pictures}<p>{t("import.pictures", { count: report.pictures })}</p>{/if}
  {#if report.placeholders > 0}<p>
      {t("import.placeholders", { count: report.placeholders })}
    </p>{/if}
  {#if report.conflicts > 0}<p>{t("import.conflictsHint", { count: report.conflicts })}</p>{/if}
  {#if report.problems.length > 0}<ProblemList problems={report.problems} />{/if}
  {#if report.remarks.length > 0}<ProblemList problems={report.remarks} kind="remarks" />{/if}
  {#snippet buttons()}
    {#if report.added + report.updated + report.placeholders + (text?.pages ?? 0) > 0 && undoHistory.next.undo === "import"}
      <button type="button" class="button" onclick={() => instead("undo")}>
        {t("import.undo")}
      </button>
    {/if}
    {#if overwrite && text?.keptCorrections}
      <button type="button" class="button danger" onclick={replaceCorrections}>
        {t("import.replaceCorrections")}
      </button>
    {/if}
    {#if report.conflicts > 0}
      <button type="button" class="button primary" onclick={() => instead("conflicts")}>
        {t("action.conflicts")}
      </button>
    {/if}
  {/snippet}
</Dialog>

<style>
  dl {
    display: grid;
    grid-template-columns: repeat(4, 1fr);
    gap: 8px;
  }
  dl div {
    padding: 8px 12px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--raised);
  }
  dd {
    font-size: 20px;
    font-weight: 600;
  }
</style>
