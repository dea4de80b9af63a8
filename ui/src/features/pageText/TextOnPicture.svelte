<!-- Keeps the outlines of lines, and the lit lines and words, on the drawing surface. -->
<script lang="ts">
  import { unByKey } from "ol/Observable";
  import type { Point } from "../../kit/api/bindings";
  import { stageOf } from "../../stage/stage.svelte";
  import type { Surface } from "../../stage/surface";
  import { usePane } from "../../state/panes.svelte";
  import { correctLine } from "./correcting";
  import { pageTextOf } from "./pageText.svelte";
  import { selectingModeOf } from "./selecting";
  import { Highlights, outlineLayer } from "./textLayers";
  import { boundsOfRanges, cornersOfBounds, lineAt } from "./words";

  let { surface }: { surface: Surface } = $props();

  const pane = usePane();
  const [stage, text] = [stageOf(pane), pageTextOf(pane)];
  const highlights = new Highlights();

  const showsOutlines = $derived(
    (text.isPanelOpen || stage.mode === selectingModeOf(pane)) && !pane.shapesHidden,
  );
  const chosen = $derived(
    boundsOfRanges(text.lines, text.words?.ranges ?? []).map(cornersOfBounds),
  );

  $effect(() => {
    const listening = [
      surface.map.on("movestart", () => (text.isMoving = true)),
      surface.map.on("moveend", () => void (text.isMoving = false)),
    ];
    return () => {
      unByKey(listening);
      text.isMoving = false;
    };
  });
  $effect(() => {
    if (!showsOutlines || text.lines.length === 0) return;
    const layer = outlineLayer(text.lines);
    // Without a graphics card, moving a second image of the stage's size slows each frame.
    $effect(() => layer.setVisible(!text.isMoving));
    return surface.addBackdrop([layer], 50);
  });
  $effect(() => surface.addBackdrop([highlights.layer], 51));
  $effect(() => {
    const pointed = text.pointedOnPage ?? text.line(text.pointedInPanel);
    const current = text.isPanelOpen && text.current;
    highlights.show({
      pointed: pointed ? [pointed.outline] : [],
      current: current ? [current.outline] : [],
      chosen,
    });
  });

  function onBareClick(at: Point) {
    text.selectWords([]);
    const line = text.isPanelOpen && !stage.tool && lineAt(text.lines, at);
    if (line && text.isCorrecting) void correctLine(pane, line.number);
    else if (line) text.goTo(line.number);
  }

  $effect(() => {
    stage.onBareClick = onBareClick;
    return () => (stage.onBareClick = null);
  });
</script>
