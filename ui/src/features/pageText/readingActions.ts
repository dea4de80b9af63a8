// The actions that have text read by machine.
import { type Actions, needing } from "../../kit/actions/action";
import type { Extent } from "../../kit/api/bindings";
import { hasPicture } from "../../state/canvasKinds";
import { library } from "../../state/library.svelte";
import { chosenSource } from "../../state/navigation";
import type { Pane } from "../../state/pane.svelte";
import { engines } from "./engines.svelte";
import { pageTextOf } from "./pageText.svelte";
import { chooseEngine, isBeingRead, readPage, readPages, readRegion } from "./reading";
import { regionToTranscribe } from "./transcribing";

const unlessRunning = (extent: Extent) => !isBeingRead(extent) && extent;

export function readingActions(pane: Pane): Actions {
  const picture = () => (hasPicture(pane.canvas) ? pageTextOf(pane).canvas : undefined);
  function idlePicture() {
    const key = picture();
    return key !== undefined && !isBeingRead({ kind: "canvas", key }) && key;
  }
  function source() {
    const key = chosenSource(pane)?.key;
    return key !== undefined && unlessRunning({ kind: "source", key });
  }
  return {
    readPage: { keys: ["Mod+Shift+R"], ...needing(idlePicture, (key) => readPage(pane, key)) },
    readRegion: {
      keys: ["Mod+R"],
      ...needing(() => picture() !== undefined && regionToTranscribe(pane), readRegion),
    },
    readSource: needing(source, readPages),
    readEverything: needing(
      () => library.sources.length > 0 && unlessRunning({ kind: "project" }),
      readPages,
    ),
    chooseEngine: { enabled: () => engines.languages.length > 0, run: chooseEngine },
  };
}
