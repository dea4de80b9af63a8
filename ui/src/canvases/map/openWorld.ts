// Opens the world map in a pane.
import { tick } from "svelte";
import { call } from "../../kit/api/call";
import type { Bounds } from "../../kit/geometry/points";
import { stageOf } from "../../stage/stage.svelte";
import { library } from "../../state/library.svelte";
import { showCanvas } from "../../state/navigation";
import type { Pane } from "../../state/pane.svelte";

export async function openWorld(pane: Pane) {
  const world = await call("world", {});
  await library.refresh();
  await showCanvas(pane, world);
  await tick();
}

export async function showOnWorld(pane: Pane, bounds: Bounds) {
  await openWorld(pane);
  stageOf(pane).surface?.zoomTo(bounds);
}
