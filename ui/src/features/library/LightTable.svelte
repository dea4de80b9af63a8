<!-- A folder's pages as a grid, to look over, select and put in order. -->
<script lang="ts">
  import Images from "@lucide/svelte/icons/images";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import VirtualList from "../../kit/widgets/VirtualList.svelte";
  import OverviewFrame from "../../state/components/OverviewFrame.svelte";
  import { showPage } from "../../state/navigation";
  import { overview } from "../../state/overview.svelte";
  import { usePane } from "../../state/panes.svelte";
  import { tree } from "../../state/tree.svelte";
  import { dragging } from "./dragging.svelte";
  import { handleListKey, rowAttributes } from "./nodeLists";
  import PageRow from "./PageRow.svelte";

  const pane = usePane();

  const PICTURE = 140;
  const KEYS = { "Alt+ArrowLeft": "moveUp", "Alt+ArrowRight": "moveDown" } as const;
  let width = $state(0);
  let pages = $state.raw<number[] | null>(null);
  const { folder } = $derived(overview);
  const all = $derived(pages ?? []);
  const selected = $derived([...tree.selected].filter((key) => !tree.entries.has(key)).length);

  $effect(() => {
    const [asked, version] = [folder, tree.version];
    if (overview.view !== "lightTable") return void (pages = null);
    call("pages_in", { nodes: [asked] }).then(
      (keys) => asked === folder && version === tree.version && (pages = keys),
      notices.fail,
    );
  });

  const open = (node: number) => showPage(pane, node).then(() => pane.focus(), notices.fail);

  function onkey(event: KeyboardEvent, node: number) {
    if (!handleListKey(event, pane, node, KEYS, () => all) && event.key === "Enter")
      void open(node);
  }
</script>

{#if overview.view === "lightTable"}
  <OverviewFrame
    label={t("action.lightTable")}
    count={selected > 1
      ? t("overview.selected", { count: selected, of: all.length })
      : t("pages", { count: all.length })}
  >
    <div class={["pages", { empty: pages?.length === 0 }]} bind:clientWidth={width}>
      <VirtualList
        label={t("action.lightTable")}
        multiple
        items={all}
        columns={Math.max(2, Math.floor(width / (PICTURE + 28)))}
        keyOf={(node) => node}
        heightOf={() => PICTURE + 58}
        gapAfter={() => 4}
        active={all.indexOf(tree.cursor ?? 0)}
        onselect={(node, _, event) => dragging.hasJustEnded || tree.pick(node, all, event)}
        {onkey}
        attributesOf={(node) => ({
          ...rowAttributes(pane, node),
          "aria-selected": tree.selected.has(node),
          ondblclick: () => open(node),
        })}
      >
        {#snippet row(node)}
          <div class="tile grow"><PageRow {node} size={PICTURE} {folder} /></div>
        {/snippet}
      </VirtualList>
    </div>
    {#if pages?.length === 0}
      <EmptyState icon={Images} title={t("overview.empty")} hint={t("overview.emptyHint")} />
    {/if}
  </OverviewFrame>
{/if}

<style>
  .pages {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    padding: 8px 2px 0;
    background: var(--backdrop);
  }
  .empty {
    display: none;
  }
  .tile {
    position: relative;
    display: flex;
    flex-direction: column;
    align-items: center;
    align-self: stretch;
    gap: 6px;
    padding-top: 10px;
    text-align: center;
  }
  .tile > :global(div) {
    width: 100%;
  }
  .tile > :global(.count) {
    position: absolute;
    top: 5px;
    /* On the corner of an upright page, however wide the tile. */
    right: calc(50% - 62px);
    background: var(--accent);
    color: var(--on-accent);
  }
</style>
