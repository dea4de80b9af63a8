<!-- The folders, documents and pages whose descriptions have the query's words. -->
<script lang="ts">
  import NotebookText from "@lucide/svelte/icons/notebook-text";
  import type { DescriptionHit } from "../../kit/api/bindings";
  import { folded } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import MarkedWords from "../../kit/widgets/MarkedWords.svelte";
  import { onEnter } from "../../kit/widgets/onEnter";
  import VirtualList from "../../kit/widgets/VirtualList.svelte";
  import { labelOfField } from "../../state/descriptionLabels";
  import { projectSearch } from "./projectSearch.svelte";

  let { isAlone, open }: { isAlone: boolean; open: (hit: DescriptionHit) => void } = $props();

  const HEIGHT = 46;
  let active = $state(-1);
  const hits = $derived(projectSearch.described);
  const wordsIn = (text: string) => folded(text).match(/[\p{L}\p{N}]+/gu) ?? [];
  const wanted = $derived(wordsIn(projectSearch.query));
  const isWanted = (word: string) =>
    wordsIn(word).some((own) => wanted.some((start) => own.startsWith(start)));
</script>

<h3 class="soft small">{t("search.inDescriptions")}</h3>
<div
  class="described"
  style:flex={isAlone ? 1 : `0 0 min(${hits.length * HEIGHT}px, 26%)`}
  onfocusin={() => (active = Math.max(active, 0))}
  onfocusout={() => (active = -1)}
>
  <VirtualList
    label={t("search.inDescriptions")}
    items={hits}
    keyOf={({ node }) => node}
    heightOf={() => HEIGHT}
    {active}
    onselect={(hit, by) => (by === "pointer" ? open(hit) : (active = hits.indexOf(hit)))}
    onkey={(event, hit) => onEnter(() => open(hit))(event)}
  >
    {#snippet row({ fields, heading })}
      <span class="soft glyph">
        <NotebookText size={18} strokeWidth={1.5} aria-hidden="true" />
      </span>
      <div class="grow">
        <p class="clipped" dir="auto">
          {#each Object.entries(fields) as [name, text = ""] (name)}
            <span class="soft">{labelOfField(name)}</span>
            <span class="value">
              <MarkedWords {text} markOf={(_, word) => isWanted(word) && "chosen"} />
            </span>
          {/each}
        </p>
        <p class="soft small clipped" dir="auto">{heading}</p>
      </div>
    {/snippet}
  </VirtualList>
</div>

<style>
  h3 {
    padding: 6px 12px 4px;
  }
  .described {
    display: flex;
    flex-direction: column;
    min-height: 0;
  }
  .glyph {
    display: grid;
    place-items: center;
    width: 46px;
  }
  .value {
    margin-inline-end: 12px;
  }
</style>
