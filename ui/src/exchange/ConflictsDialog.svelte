<script lang="ts">
  import CircleCheck from "@lucide/svelte/icons/circle-check";
  import type { Keep } from "../api/bindings";
  import { asFailure } from "../api/call";
  import { t } from "../i18n/t";
  import Dialog from "../widgets/Dialog.svelte";
  import EmptyState from "../widgets/EmptyState.svelte";
  import type { Closable } from "../widgets/openDialog";
  import ConflictSide from "./ConflictSide.svelte";
  import { conflicts } from "./conflicts.svelte";

  let { close }: Closable = $props();

  let skipped = $state(0);
  let problem = $state("");
  const count = $derived(conflicts.waiting.length);
  const conflict = $derived(conflicts.waiting[skipped % count]);

  async function keep(id: string, choice: Keep) {
    try {
      await conflicts.resolve(id, choice);
      problem = "";
      if (count === 0) close();
    } catch (error) {
      problem = asFailure(error).message;
    }
  }
</script>

<Dialog
  title={count > 0 ? t("conflicts.count", { count }) : t("conflicts.title")}
  {close}
  width={640}
>
  {#if conflict}
    <p class="soft">{t("conflicts.explanation")}</p>
    <div class="sides">
      {#each ["mine", "theirs"] as const as side (side)}
        <ConflictSide {conflict} {side} keep={() => keep(conflict.id, side)} />
      {/each}
    </div>
  {:else}
    <EmptyState icon={CircleCheck} title={t("conflicts.none")} hint={t("conflicts.noneHint")} />
  {/if}
  {#if problem}<p class="problem" role="alert">{problem}</p>{/if}
  {#snippet buttons()}
    {#if conflict?.mine && conflict.theirs}
      <button type="button" class="button" onclick={() => keep(conflict.id, "both")}>
        {t("conflicts.keep.both")}
      </button>
    {/if}
    {#if count > 1}
      <button type="button" class="button" onclick={() => (skipped += 1)}>
        {t("conflicts.skip")}
      </button>
    {/if}
  {/snippet}
</Dialog>

<style>
  .sides {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 12px;
  }
</style>
