// Opens a pane's recording where it was left, and keeps that place with the project.
import { untrack } from "svelte";
import { viewpoints } from "../../stage/viewpoints";
import type { Pane } from "../../state/pane.svelte";
import { ViewState } from "../../state/viewState";
import { playerOf } from "./player.svelte";
import { timelineZoomOf, type ZoomedPart } from "./timelineZoom.svelte";
import { transcriptOf } from "./transcript.svelte";

interface Place {
  time: number;
  zoom: ZoomedPart;
  /** In the order of their keys. */
  speakers: string[];
}

/** Call this while a component is being set up. */
export function openAtKeptPlace(pane: Pane) {
  const [player, zoom, transcript] = [playerOf(pane), timelineZoomOf(pane), transcriptOf(pane)];
  // Derived as primitives, so that an unchanged copy of the canvas does not load it again.
  const id = $derived(pane.canvas?.id);
  const canvasState = $derived(pane.canvas?.state);
  /** Set once the place has been read, which must not be written over before then. */
  let kept = $state.raw<ViewState<Place> | null>(null);

  $effect(() => {
    void canvasState;
    if (id === undefined) return;
    const stored = new ViewState<Place>(`recording ${id}`);
    let isOpen = true;
    async function restore() {
      const place = await stored.read();
      if (!isOpen) return;
      if (place.zoom) zoom.part = place.zoom;
      transcript.named = place.speakers ?? [];
      // Someone who has come for a search's hit is there already.
      if (player.time === 0) player.seek(place.time ?? 0);
      kept = stored;
    }
    untrack(() => {
      kept = null;
      zoom.fit();
      transcript.named = [];
      if (pane.canvas) viewpoints.noteOpen(pane, pane.canvas.key);
      void player.load(pane.canvas, restore());
    });
    return () => {
      isOpen = false;
      void stored.flush();
    };
  });

  $effect(() => kept?.write({ time: player.time, zoom: zoom.part, speakers: transcript.named }));
}
