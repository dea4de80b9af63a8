<script lang="ts">
  import History from "@lucide/svelte/icons/history";
  import type { Backup } from "../api/bindings";
  import { call } from "../api/call";
  import { fileName, formatBytes, formatDate } from "../i18n/format";
  import { t } from "../i18n/t";
  import Choices from "../widgets/Choices.svelte";
  import Dialog from "../widgets/Dialog.svelte";
  import EmptyState from "../widgets/EmptyState.svelte";
  import type { Closable } from "../widgets/openDialog";
  import { switchTo } from "./lifecycle";

  let { project, backups, close }: { project: string; backups: Backup[] } & Closable = $props();

  let backup = $derived(backups[0]?.path ?? "");
  const run = () => switchTo(() => call("restore_backup", { project, backup }));
</script>

<Dialog
  title={t("backups.title", { project: fileName(project) })}
  {close}
  submit={backup ? { label: t("trash.restore"), run } : undefined}
>
  {#if backup}
    <p>{t("backups.explanation")}</p>
    <Choices
      legend={t("backups.made")}
      options={backups.map(({ path, time, bytes }) => ({
        value: path,
        label: formatDate(time),
        hint: formatBytes(bytes),
      }))}
      bind:chosen={backup}
    />
  {:else}
    <EmptyState icon={History} title={t("backups.none")} hint={t("backups.noneHint")} />
  {/if}
</Dialog>
