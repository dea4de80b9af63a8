import type { CanvasView } from "../api/bindings";
import { session } from "../project/session.svelte";

export const thumbnailOf = ({ key }: CanvasView) =>
  `${session.current.server}/thumbnail/${key}.jpg`;
