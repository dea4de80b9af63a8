// The actions that join, subtract and split areas.
import Combine from "@lucide/svelte/icons/squares-unite";
import Subtract from "@lucide/svelte/icons/squares-subtract";
import { type Actions, needing } from "../../kit/actions/action";
import type { AnnotationView, Combination, Point } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { partsOf, pointsOf } from "../../kit/geometry/outline";
import { t } from "../../kit/messages/t";
import { stageOf } from "../../stage/stage.svelte";
import { isLoose } from "../../state/manyEdits.svelte";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";

const partsIn = ({ regions }: AnnotationView) => regions.flatMap(({ shape }) => partsOf(shape));
const isArea = (view: AnnotationView) =>
  view.regions.length === 1 && partsIn(view).every(({ kind }) => kind === "area");

export function combiningActions(pane: Pane): Actions {
  const stage = stageOf(pane);

  /** The canvas and the selected annotations, if all are areas and those that would change may. */
  function areas(fewest: number, changing: number) {
    const { canvas, selected } = pane;
    const [first] = selected;
    if (!canvas || !first || !stage.inPixels || selected.length < fewest) return null;
    const fit = selected.every(isArea) && selected.slice(0, changing).every(isLoose);
    return fit ? { canvas: canvas.key, first, ids: pane.selectedIds } : null;
  }
  const oneArea = () => pane.selection && areas(1, 1);

  async function selectAfter(work: () => Promise<string[]>) {
    const ids = await saveQueue.run(work);
    await pane.catchUp();
    pane.selectMany(ids);
    pane.focus();
  }

  const combine = (how: Combination) =>
    needing(
      () => areas(2, how === "join" ? Infinity : 1),
      ({ canvas, ids }) =>
        selectAfter(async () => [(await call("combine_shapes", { canvas, ids, how })).id]),
    );

  const split = (canvas: number, { id }: AnnotationView, line?: Point[]) =>
    selectAfter(() => call("split_shape", { canvas, id, line }));

  return {
    joinShapes: { keys: ["J"], icon: Combine, ...combine("join") },
    subtractShapes: { keys: ["Shift+J"], icon: Subtract, ...combine("subtract") },
    splitShape: needing(oneArea, ({ canvas, first }) =>
      stage.askForArea("line", t("hint.split"), (line) =>
        split(canvas, first, partsOf(line).flatMap(pointsOf)),
      ),
    ),
    separateParts: needing(
      () => {
        const area = oneArea();
        return area && partsIn(area.first).length > 1 && area;
      },
      ({ canvas, first }) => split(canvas, first),
    ),
  };
}
