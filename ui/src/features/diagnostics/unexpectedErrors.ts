// The last resort for an error that the window's own code did not handle.
import { asFailure, call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";

/** The log gets the error's class and place only, since its message may quote the person's text. */
export function reportUnexpected(error: unknown) {
  notices.fail(t("app.unexpected", { cause: asFailure(error).message }));
  const { name = "Failure", stack = "" } = error instanceof Error ? error : {};
  const place = /[\w.-]+\.js:\d+:\d+/.exec(stack)?.[0] ?? "";
  call("log_interface_error", { name, place }).catch(notices.fail);
}
