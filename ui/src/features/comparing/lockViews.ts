// Makes two surfaces pan and zoom together. Each keeps the place and zoom that it had when they were
// locked, so two pages can be lined up first, whatever their sizes and angles.
import type { EventsKey } from "ol/events";
import { unByKey } from "ol/Observable";
import { minus, plus } from "../../kit/geometry/points";
import { flip } from "../../stage/coordinates";
import type { Surface } from "../../stage/surface";

function follow(leader: Surface, follower: Surface, turn: { leader: Surface | null }): EventsKey[] {
  const [from, to] = [leader.viewpoint, follower.viewpoint];
  const view = follower.map.getView();
  const size = String(leader.map.getSize());
  function onchange() {
    // A fitted page that follows its pane's new size has not been moved by anyone.
    if (turn.leader === follower || String(leader.map.getSize()) !== size) return;
    // Told that it is being moved, the follower puts off its costly drawing until the end too.
    if (!turn.leader) view.beginInteraction();
    turn.leader = leader;
    const { centre, unit } = leader.viewpoint;
    const moved = leader.offsetToScreen(minus(centre, from.centre), from.unit);
    view.setResolution((to.unit * unit) / from.unit);
    view.setCenter(flip(plus(to.centre, follower.offsetFromScreen(moved, to.unit))));
  }
  return leader.map.getView().on(["change:center", "change:resolution"], onchange);
}

/** Returns the way to unlock them. */
export function lockViews(first: Surface, second: Surface): () => void {
  const turn: { leader: Surface | null } = { leader: null };
  let following: EventsKey[] = [];
  let isLocked = true;

  function endTurn() {
    const view = (turn.leader === first ? second : first).map.getView();
    if (turn.leader && view.getInteracting()) view.endInteraction(0);
    turn.leader = null;
  }

  function letGo() {
    unByKey(following);
    endTurn();
  }

  /** After a page turn, a turn of the view or a resize, they go on from wherever that leaves them. */
  function lockAfresh() {
    letGo();
    queueMicrotask(() => {
      unByKey(following);
      if (!isLocked) return;
      const turning = [first, second].map(({ map }) =>
        map.getView().on("change:rotation", lockAfresh),
      );
      following = [...follow(first, second, turn), ...follow(second, first, turn), ...turning];
    });
  }

  const watching = [first, second].flatMap((surface) => [
    ...surface.map.on(["change:view", "change:size"], lockAfresh),
    surface.map.on("postrender", () => {
      const view = surface.map.getView();
      if (turn.leader === surface && !view.getInteracting() && !view.getAnimating()) endTurn();
    }),
  ]);
  lockAfresh();
  return () => {
    isLocked = false;
    unByKey(watching);
    letGo();
  };
}
