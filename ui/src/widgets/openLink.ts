import { call } from "../api/call";
import { notices } from "../feedback/notices.svelte";

/** Opens an address in the person's browser; the window itself never navigates. */
export function openLink(url: string) {
  call("open_link", { url }).catch(notices.fail);
}
