<!-- Goes through the conflicts, and asks which version of each to keep. -->
<script lang="ts">
  import CircleCheck from "@lucide/svelte/icons/circle-check";
  import type { Keep } from "../../kit/api/bindings";
  import { asFailure, call, unlessNotFound } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { conflicts } from "../../state/conflicts.svelte";
  import { library } from "../../state/library.svelte";
  import ConflictPicture from "./ConflictPicture.svelte";
  import ConflictSide from "./ConflictSide.svelte";

  let { close }: Closable = $props();

  let skipped = $state(0);
  const attempt = new Attempt();
  const count = $derived(conflicts.waiting.length);
  const conflict = $derived(conflicts.waiting[skipped % count]);

  async function keep(id: string, choice: Keep) {
    await attempt.run(() => conflicts.resolve(id, choice));
    if (count === 0) close();
  }
</script>

<Dialog
  title={count > 0 ? t("conflicts.count", { count }) : t("conflicts.title")}
  {close}
  {attempt}
  width={640}
>
  {#if conflict}
    <div>
      <p class="clipped page" dir="auto">
        {#await unlessNotFound(call( "canvas", { key: conflict.canvas } )) then canvas}{library.nameOf(
            canvas?.label ?? "",
          )}{:catch error}{asFailure(error).message}{/await}
      </p>
      <p class="soft">{t("conflicts.explanation")}</p>
    </div>
    <ConflictPicture {conflict} />
    <div class="sides">
      {#each ["mine", "theirs"] as const as side (side)}
        <ConflictSide {conflict} {side} keep={() => keep(conflict.id, side)} />
      {/each}
    </div>
  {:else}
    <EmptyState icon={CircleCheck} title={t("conflicts.none")} hint={t("conflicts.noneHint")} />
  {/if}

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
  .page {
    min-height: 19px;
    font-weight: 600;
  }
  .sides {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 12px;
  }
</style>
