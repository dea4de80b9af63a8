// Names key presses, and writes those names for people.
import { isMessageKey, t } from "../messages/t";
import { hasAltGraph } from "../widgets/altGraph";

export const isMac = navigator.userAgent.includes("Macintosh");
export const isWindows = navigator.userAgent.includes("Windows");

/** Goes with a digit while typing. On macOS, Option and a digit types a sign. */
export const DIGIT_MODIFIER = isMac ? "Ctrl" : "Alt";

/** A key press as actions name it: "R", "Shift+R", "Mod+Shift+Z", "?", "PageDown". */
export function shortcutOf(event: KeyboardEvent): string {
  const command = isMac ? event.metaKey : event.ctrlKey;
  const altGraph = hasAltGraph(event);
  // By its place, since some keyboards need Shift for their digits.
  if ((isMac ? event.ctrlKey : event.altKey) && !altGraph && /^Digit\d$/.test(event.code))
    return `${DIGIT_MODIFIER}+${event.code.at(-1)}`;
  // On a keyboard for another script, a letter key stands for the Latin letter in its place.
  const foreign = /^\p{L}$/u.test(event.key) && !/^\p{Script=Latin}$/u.test(event.key);
  const key = foreign || event.key === " " ? event.code.replace(/^Key/, "") || "Space" : event.key;
  const isSign = key.length === 1 && !/\p{L}/u.test(key);
  return [
    command && !altGraph && "Mod",
    event.altKey && !isSign && "Alt",
    // Which signs need Shift depends on the keyboard.
    event.shiftKey && !isSign && "Shift",
    key.length === 1 ? key.toUpperCase() : key,
  ]
    .filter(Boolean)
    .join("+");
}

/** The caps to show for a shortcut. */
export function keyCapsOf(shortcut: string): string[] {
  return shortcut.split(/\+(?=.)/).map((cap) => {
    const key = `key.${cap === "Mod" ? (isMac ? "Cmd" : "Ctrl") : cap}`;
    return isMessageKey(key) ? t(key) : cap;
  });
}
