<script lang="ts">
  import Trash2 from "@lucide/svelte/icons/trash-2";
  import type { TrashEntry } from "../api/bindings";
  import { call } from "../api/call";
  import { formatDate } from "../i18n/format";
  import { t } from "../i18n/t";
  import { library } from "../library/library.svelte";
  import { Attempt } from "../widgets/attempt.svelte";
  import Dialog from "../widgets/Dialog.svelte";
  import EmptyState from "../widgets/EmptyState.svelte";
  import type { Closable } from "../widgets/openDialog";
  import VirtualList from "../widgets/VirtualList.svelte";
  import { restore } from "./commands";

  let { close }: Closable = $props();

  const ROW_HEIGHT = 50;
  let entries = $state.raw<TrashEntry[] | null>(null);
  let active = $state(0);
  const attempt = new Attempt();

  function restoreAndList(chosen: TrashEntry[]) {
    return attempt.run(async () => {
      if (chosen.length > 0) await restore(chosen.map(({ id }) => id));
      entries = await call("trash", {});
      active = Math.max(0, Math.min(active, entries.length - 1));
    });
  }
  void restoreAndList([]);
</script>

<Dialog title={t("trash.title")} {close} {attempt} width={540}>
  <div class="entries">
    {#if entries?.length}
      {@const all = entries}
      <VirtualList
        label={t("trash.title")}
        items={all}
        keyOf={({ id }) => id}
        heightOf={() => ROW_HEIGHT}
        {active}
        onselect={(entry) => (active = all.indexOf(entry))}
        onkey={(event, entry) => event.key === "Enter" && restoreAndList([entry])}
        attributesOf={(entry) => ({ ondblclick: () => restoreAndList([entry]) })}
      >
        {#snippet row({ summary, canvasLabel, deleted })}
          <div class="grow">
            <p class="clipped" dir="auto">{summary || t("annotations.noNote")}</p>
            <p class="soft small clipped">{library.nameOf(canvasLabel)}</p>
          </div>
          <span class="soft small">{formatDate(deleted)}</span>
        {/snippet}
      </VirtualList>
    {:else if entries}
      <EmptyState icon={Trash2} title={t("trash.empty")} hint={t("trash.emptyHint")} />
    {/if}
  </div>

  {#snippet buttons()}
    {#if entries?.length}
      {@const all = entries}
      <button
        type="button"
        class="button primary"
        onclick={() => restoreAndList(all.slice(active, active + 1))}
      >
        {t("trash.restore")}
      </button>
      <button type="button" class="button" onclick={() => restoreAndList(all)}>
        {t("trash.restoreAll")}
      </button>
    {/if}
  {/snippet}
</Dialog>

<style>
  .entries {
    display: flex;
    flex-direction: column;
    height: 300px;
    margin-inline: -12px;
  }
</style>
