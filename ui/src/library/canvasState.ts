import type { CanvasView } from "../api/bindings";

type Maybe = CanvasView | null | undefined;

export const isRecording = (canvas: Maybe) => canvas?.kind === "audio" || canvas?.kind === "video";
export const isDocument = (canvas: Maybe) => canvas?.kind === "text" || canvas?.kind === "table";
export const isWorld = (canvas: Maybe) => canvas?.kind === "map";

/** Whether its file, or a server that has it, is known. */
export function hasContent(canvas: Maybe): boolean {
  return ["ready", "changed", "online", "kept"].includes(canvas?.state ?? "");
}

/** Whether there are tiles, a thumbnail and crops to ask for. */
export const hasPicture = (canvas: Maybe) =>
  hasContent(canvas) && !isRecording(canvas) && !isDocument(canvas) && !isWorld(canvas);
