// The addresses of thumbnails and crops on the backend's loopback server.
import type { AnnotationView, CanvasView } from "../kit/api/bindings";
import { session } from "./session.svelte";

export const thumbnailOf = ({ key }: CanvasView) =>
  `${session.current.server}/thumbnail/${key}.jpg`;

export const cropOf = ({ key, revision }: Pick<AnnotationView, "key" | "revision">) =>
  `${session.current.server}/crop/${key}/${revision}.jpg`;

/** A box of a canvas, at most `width` pixels wide. */
export const partOf = (canvas: number, xywh: number[], width: number) =>
  `${session.current.server}/part/${canvas}/${xywh.map(Math.round).join(",")}/${width}.jpg`;
