// Puts text on the clipboard.
import { t } from "../messages/t";
import { notices } from "./notices.svelte";
import ConfirmDialog from "../widgets/ConfirmDialog.svelte";
import { openDialog } from "../widgets/openDialog";

const CHARACTERS_SHOWN = 240;

function copyNow(text: string, notice: string): boolean {
  const listening = new AbortController();
  // With nothing selected in the document, WebKit copies only if `beforecopy` is cancelled.
  for (const type of ["beforecopy", "copy"] as const) {
    const supply = (event: Event) => {
      event.preventDefault();
      if (type === "copy" && event instanceof ClipboardEvent)
        event.clipboardData?.setData("text/plain", text);
    };
    document.addEventListener(type, supply, { signal: listening.signal });
  }
  const isCopied = document.execCommand("copy");
  listening.abort();
  if (isCopied) notices.tell(notice);
  return isCopied;
}

/** A web view may copy only during a click or a key press. After a native menu, a dialog asks for one. */
export async function copyText(text: string, notice = t("pageText.copied")) {
  if (copyNow(text, notice)) return;
  await openDialog(ConfirmDialog, {
    title: t("menu.Copy"),
    message: text.length > CHARACTERS_SHOWN ? `${text.slice(0, CHARACTERS_SHOWN)}…` : text,
    label: t("menu.Copy"),
    run() {
      if (!copyNow(text, notice)) throw new Error(t("pageText.notCopied"));
    },
  });
}
