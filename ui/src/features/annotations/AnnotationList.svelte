<!-- The list of a pane's annotations, in which one or several are selected. -->
<script lang="ts" module>
  import type { AnnotationView } from "../../kit/api/bindings";

  export const rowHeightOf = ({ parent }: AnnotationView) => (parent ? 44 : 62);
</script>

<script lang="ts">
  import { isMenuKey } from "../../kit/actions/contextMenu";
  import { t } from "../../kit/messages/t";
  import VirtualList from "../../kit/widgets/VirtualList.svelte";
  import { stageOf } from "../../stage/stage.svelte";
  import { focusEditor } from "../../state/annotating";
  import { usePane } from "../../state/panes.svelte";
  import { openSelectionMenu } from "../../state/selectionMenu";
  import AnnotationRow from "./AnnotationRow.svelte";

  const pane = usePane();
  const stage = stageOf(pane);

  /** The row that the arrow keys go on from, while several are selected. */
  let cursor = $state<string>();
  /** The keys that were held for the click or the arrow that the list is about to report. */
  let held: MouseEvent | KeyboardEvent | undefined;
  const noteKeys = (event: typeof held) => (held = event);

  const indexOf = (wanted?: string) =>
    wanted === undefined ? -1 : pane.shown.findIndex(({ id }) => id === wanted);
  const active = $derived(
    indexOf(cursor !== undefined && pane.isSelected(cursor) ? cursor : pane.selectedIds[0]),
  );
  const atPlayhead = $derived(pane.kind?.rowAtPlayhead?.(pane));
  const playheadRow = $derived(atPlayhead?.index ?? -1);

  /** From the row that was selected first, which stays first. */
  function selectRangeTo({ id }: AnnotationView) {
    const [from, to] = [indexOf(pane.selectedIds[0] ?? id), indexOf(id)];
    const ids = pane.shown
      .slice(Math.max(0, Math.min(from, to)), Math.max(from, to) + 1)
      .map(({ id }) => id);
    pane.selectMany(from > to ? ids.reverse() : ids);
  }

  function onselect(view: AnnotationView, by: "key" | "pointer") {
    cursor = view.id;
    if (held?.shiftKey) return selectRangeTo(view);
    if (by === "pointer" && (held?.ctrlKey || held?.metaKey)) return pane.toggle(view.id);
    pane.select(view.id);
    pane.revealSelection();
  }

  function onkey(event: KeyboardEvent) {
    if (isMenuKey(event)) return openSelectionMenu(event, pane);
    if (event.key !== "Enter") return;
    event.preventDefault();
    void focusEditor(pane.selection ? "text" : "tag");
  }
</script>

<div onclickcapture={noteKeys} onkeydowncapture={noteKeys}>
  <VirtualList
    label={t("annotations.list")}
    multiple
    items={pane.shown}
    keyOf={(view) => view.id}
    heightOf={rowHeightOf}
    {active}
    follow={atPlayhead?.follow ? playheadRow : active}
    {onselect}
    {onkey}
    attributesOf={(view) => ({
      "aria-selected": pane.isSelected(view.id),
      "data-annotation": view.id,
      "data-marked": view.id === pane.hovered?.id || view === pane.shown[playheadRow],
      onpointerenter: () => (pane.hovered = view),
      onpointerleave: () => (pane.hovered = null),
      ondblclick: () => stage.zoomToSelection(),
      oncontextmenu: (event) => openSelectionMenu(event, pane, view.id),
    })}
  >
    {#snippet row(view)}<AnnotationRow {view} />{/snippet}
  </VirtualList>
</div>

<style>
  div {
    display: contents;
  }
</style>
