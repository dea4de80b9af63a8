<!-- The links of the selected annotation, from and to it. A click shows the other end beside it. -->
<script lang="ts">
  import Spline from "@lucide/svelte/icons/spline";
  import Unlink from "@lucide/svelte/icons/unlink";
  import X from "@lucide/svelte/icons/x";
  import type { Relation } from "../../kit/api/bindings";
  import { call, unlessNotFound } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import Thumbnail from "../../kit/widgets/Thumbnail.svelte";
  import { restoreFromTrash } from "../../state/annotating";
  import { handlerOf } from "../../state/extensions";
  import { usePane } from "../../state/panes.svelte";
  import type { Selection } from "../../state/selection.svelte";
  import { cropOf } from "../../state/thumbnails";
  import { relatedOf, unlink } from "./related.svelte";

  let { selection }: { selection: Selection } = $props();

  const pane = usePane();
  const related = relatedOf(pane);
  const id = $derived(selection.view?.id);
  let relations = $state.raw<Relation[]>([]);

  $effect(() => {
    if (id === undefined || !related.ids.has(id)) return void (relations = []);
    let isWanted = true;
    unlessNotFound(call("relations", { id })).then(
      (found) => isWanted && (relations = found ?? []),
      notices.fail,
    );
    return () => (isWanted = false);
  });
</script>

{#snippet sentence({ label, isOutgoing }: Relation, words: string)}
  {const name = $derived(label ?? t("relations.unnamed"))}
  <span class="line sentence">
    {#if isOutgoing}<span class="soft clipped name">{t("relations.outgoing", { name })}</span>{/if}
    <span class="clipped" dir="auto" title={words}>{words}</span>
    {#if !isOutgoing}<span class="soft clipped name">{t("relations.incoming", { name })}</span>{/if}
  </span>
{/snippet}

{#if relations.length > 0}
  <div data-relations>
    <h3 class="soft small">{t("relations.title")}</h3>
    {#each relations as relation (relation.id)}
      {const { other, otherId, state, term } = $derived(relation)}
      {const words = $derived(other ? other.words || t("annotations.noNote") : otherId)}
      <div class="line row">
        {#if other && state === "live"}
          <button
            class="line grow end"
            title={[t("relations.open"), term].filter(Boolean).join("\n")}
            onclick={() => handlerOf("showBeside")(pane, other.canvas, otherId).catch(notices.fail)}
          >
            <Thumbnail src={cropOf(other)} fallback={Spline} size={34} />
            <span class="grow texts">
              {@render sentence(relation, words)}
              <span class="clipped soft small">{other.page}</span>
            </span>
          </button>
        {:else}
          <Thumbnail src={null} fallback={Unlink} size={34} />
          <span class="grow texts">
            {@render sentence(relation, words)}
            <span class="small problem">
              {t(state === "trashed" ? "relations.trashed" : "relations.missing")}
            </span>
          </span>
          {#if state === "trashed"}
            <button
              class="button quiet"
              onclick={() => restoreFromTrash([otherId]).catch(notices.fail)}
            >
              {t("trash.restore")}
            </button>
          {/if}
        {/if}
        <IconButton
          small
          icon={X}
          label={t("relations.remove", { words })}
          onclick={() => unlink(relation).catch(notices.fail)}
        />
      </div>
    {/each}
  </div>
{/if}

<style>
  .row {
    min-height: 42px;
  }
  .end {
    margin-left: -4px;
    padding: 3px 4px;
  }
  .end:hover {
    background: var(--hover);
  }
  .sentence {
    gap: 4px;
  }
  .name {
    flex: none;
    max-width: 65%;
  }
  .texts {
    display: grid;
    grid-template-columns: 100%;
    line-height: 1.3;
  }
</style>
