import type { AnnotationView, CanvasView } from "../api/bindings";
import { session } from "../project/session.svelte";

export const thumbnailOf = ({ key }: CanvasView) =>
  `${session.current.server}/thumbnail/${key}.jpg`;

export const cropOf = ({ key, revision }: Pick<AnnotationView, "key" | "revision">) =>
  `${session.current.server}/crop/${key}/${revision}.jpg`;
