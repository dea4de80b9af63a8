<!-- Lists a project's automatic backups, and restores the one chosen. -->
<script lang="ts">
  import History from "@lucide/svelte/icons/history";
  import type { Backup } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { fileName, formatBytes, formatDate } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import RadioGroup from "../../kit/widgets/RadioGroup.svelte";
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
    <RadioGroup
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
