<!-- The deleted annotations, any of which can be restored. -->
<script lang="ts">
  import Trash2 from "@lucide/svelte/icons/trash-2";
  import type { TrashEntry } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { formatDate } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import VirtualList from "../../kit/widgets/VirtualList.svelte";
  import { restoreFromTrash } from "../../state/annotating";
  import { library } from "../../state/library.svelte";

  let { close }: Closable = $props();

  const ROW_HEIGHT = 50;
  let entries = $state.raw<TrashEntry[] | null>(null);
  let active = $state(0);
  const attempt = new Attempt();

  function restoreAndList(chosen: TrashEntry[]) {
    return attempt.run(async () => {
      if (chosen.length > 0) await restoreFromTrash(chosen.map(({ id }) => id));
      entries = await call("trash", {});
      active = Math.max(0, Math.min(active, entries.length - 1));
    });
  }
  void restoreAndList([]);
</script>

<Dialog title={t("trash.title")} {close} {attempt} width={540}>
  <div class="entries">
    {#if entries?.length}
      {const all = $derived(entries)}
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
      {const all = $derived(entries)}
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
