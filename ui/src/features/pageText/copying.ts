// Puts text on the clipboard.
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import ConfirmDialog from "../../kit/widgets/ConfirmDialog.svelte";
import { openDialog } from "../../kit/widgets/openDialog";

const CHARACTERS_SHOWN = 240;

function copyNow(text: string): boolean {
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
  if (isCopied) notices.tell(t("pageText.copied"));
  return isCopied;
}

/** A web view may copy only during a click or a key press. After a native menu, a dialog asks for one. */
export async function copyText(text: string) {
  if (copyNow(text)) return;
  await openDialog(ConfirmDialog, {
    title: t("menu.Copy"),
    message: text.length > CHARACTERS_SHOWN ? `${text.slice(0, CHARACTERS_SHOWN)}…` : text,
    label: t("menu.Copy"),
    run() {
      if (!copyNow(text)) throw new Error(t("pageText.notCopied"));
    },
  });
}
