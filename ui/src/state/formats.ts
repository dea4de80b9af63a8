// The formats of annotation files. The backend's table is the only list of them.
import { call } from "../kit/api/call";
import type { MessageKey } from "../kit/messages/language.svelte";
import { isMessageKey } from "../kit/messages/t";

type FormatIn<Key> = Key extends `format.${infer Name}.hint` ? Name : never;
/** The formats that the catalogue has a label and a hint for. */
export type FormatName = FormatIn<MessageKey>;

export const isFormatName = (name: string): name is FormatName =>
  isMessageKey(`format.${name}.hint`);

/** Of the files that hold a page's text: ALTO, PAGE, hOCR and plain text. */
export const PAGE_TEXT_EXTENSIONS = ["xml", "alto", "hocr", "html", "xhtml", "txt"];

/** The extensions of every format that can be imported. */
export async function importableExtensions(): Promise<string[]> {
  const formats = await call("formats", {});
  const ofAnnotations = formats.flatMap(({ isRead, extensions }) => (isRead ? extensions : []));
  return [...new Set([...ofAnnotations, ...PAGE_TEXT_EXTENSIONS])];
}
