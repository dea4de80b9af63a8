import type { CanvasState } from "../api/bindings";

/** Whether there are pixels to ask for. */
export function hasPicture(state: CanvasState | undefined): boolean {
  return state === "ready" || state === "changed" || state === "online" || state === "kept";
}
