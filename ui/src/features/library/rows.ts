// The library's tree, flattened into the rows that are unfolded or that match a search.
import type { CanvasView, SourceView } from "../../kit/api/bindings";
import { matcher } from "../../kit/messages/format";
import { library } from "../../state/library.svelte";

export type Row = { key: string; source: SourceView; level: number } & (
  | { kind: "source"; unfolded: boolean }
  /** `canvas` is missing while the one page of a single file is being fetched. */
  | { kind: "canvas"; canvas: CanvasView | undefined }
);

/** A file with one page needs no row of its own to unfold. */
const isSingle = ({ kind, canvases }: SourceView) =>
  canvases === 1 && (kind === "file" || kind === "map" || kind === "placeholder");

export function libraryRows(): Row[] {
  const searching = library.query.trim() !== "";
  const matches = matcher(library.query);

  function rowsOf(source: SourceView, level: number, withinMatch: boolean): Row[] {
    const canvases = library.canvases.get(source.key) ?? [];
    const whole = withinMatch || matches(library.nameOf(source.label));
    const key = `source ${source.key}`;
    if (isSingle(source)) {
      return whole ? [{ key, kind: "canvas", source, level, canvas: canvases[0] }] : [];
    }
    const unfolded = searching || library.unfolded.has(source.key);
    const heading: Row = { key, kind: "source", source, level, unfolded };
    if (!unfolded) return [heading];
    const children = library.childrenOf(source.key).flatMap((one) => rowsOf(one, level + 1, whole));
    const pages = canvases
      .filter((canvas) => whole || matches(canvas.label))
      .map((canvas): Row => {
        return { key: `canvas ${canvas.key}`, kind: "canvas", source, level: level + 1, canvas };
      });
    return whole || children.length + pages.length > 0 ? [heading, ...children, ...pages] : [];
  }

  return library.childrenOf(null).flatMap((source) => rowsOf(source, 1, !searching));
}
