<!-- Shows what a spreadsheet or a finding aid would describe, before anything is changed. -->
<script lang="ts">
  import type { DescribeReport } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { fileName } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import ProblemList from "../../kit/notices/ProblemList.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { labelOfField } from "../../state/descriptionLabels";
  import { saveQueue } from "../../state/saveQueue";

  interface Props extends Closable {
    path: string;
    encoding: string | null;
    preview: DescribeReport;
  }
  let { path, encoding, preview, close }: Props = $props();

  const STEP = 50;
  let shown = $state(STEP);
  const { matched, problems, remarks } = $derived(preview);
  const replacing = $derived(matched.filter(({ replaced }) => replaced.length > 0).length);

  async function run() {
    const apply = () => call("describe_from", { path, encoding, preview: false });
    notices.tell(t("describeFrom.done", { count: (await saveQueue.run(apply)).changed }));
  }
</script>

<Dialog
  title={t("describeFrom.title", { file: fileName(path) })}
  width={720}
  {close}
  submit={{ label: t("describeFrom.apply"), run, disabled: preview.changed === 0 }}
>
  <p role="status">
    {t("describeFrom.matched", { matched: matched.length, count: preview.rows })}
    {t("describeFrom.changes", { count: preview.changed })}
  </p>
  {#if replacing > 0}<p class="caution">{t("describeFrom.replaces", { count: replacing })}</p>{/if}
  {#if remarks.length > 0}<ProblemList problems={remarks} kind="remarks" />{/if}
  {#if problems.length > 0}<ProblemList {problems} />{/if}
  {#if matched.length > 0}
    <table class="table selectable">
      <thead>
        <tr>
          <th>{t("describeFrom.row")}</th>
          <th>{t("describeFrom.describes")}</th>
          <th>{t("description.title")}</th>
        </tr>
      </thead>
      <tbody>
        {#each matched.slice(0, shown) as row (row)}
          <tr>
            <td class="soft" dir="auto">{row.place}</td>
            <td dir="auto">{row.path}</td>
            <td class="small">
              {#each row.fields as [name, value] (name)}
                <p class="clipped" dir="auto" title={value}>
                  <span class={row.replaced.includes(name) ? "replaced" : "soft"}>
                    {labelOfField(name)}
                  </span>
                  {value}
                </p>
              {/each}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
    {#if shown < matched.length}
      <button type="button" class="button" onclick={() => (shown += 4 * STEP)}>
        {t("report.more")}
      </button>
    {/if}
  {/if}
</Dialog>

<style>
  table {
    table-layout: fixed;
  }
  th:first-child {
    width: 22%;
  }
  th:last-child {
    width: 45%;
  }
  td {
    vertical-align: baseline;
  }
  .replaced {
    color: var(--warning);
    font-weight: 600;
  }
</style>
