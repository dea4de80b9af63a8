// Opens an address in the person's browser; the window itself never navigates.
import { call } from "../api/call";
import { notices } from "../notices/notices.svelte";

export function openLink(url: string) {
  call("open_link", { url }).catch(notices.fail);
}
