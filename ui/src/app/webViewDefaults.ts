// Keeps the web view from acting as a browser: reloading, printing, searching or going back.
import { isMac, shortcutOf } from "../kit/actions/shortcuts";
import { isTextField } from "../kit/widgets/focus";

const BROWSER_KEYS =
  /^((Mod\+)?(Shift\+)?(F[357]|Browser\w+)|Mod\+(Shift\+)?[FGJOPRSU0=+-]|Alt\+(Arrow(Left|Right)|Home))$/;
const [BACK_BUTTON, FORWARD_BUTTON] = [3, 4];

/** Postil has its own uses for several of these keys, and passes over any that is prevented already. */
function preventAfterAllHandlers(event: KeyboardEvent) {
  const over = new AbortController();
  function preventIfLast({ currentTarget }: Event) {
    if (currentTarget !== window && !event.cancelBubble) return;
    event.preventDefault();
    over.abort();
  }
  for (const target of event.composedPath())
    target.addEventListener("keydown", preventIfLast, { signal: over.signal });
}

function isOnSelectedText({ clientX: x, clientY: y }: MouseEvent): boolean {
  const selection = getSelection();
  if (!selection || selection.isCollapsed) return false;
  return [...selection.getRangeAt(0).getClientRects()].some(
    ({ left, top, right, bottom }) => x >= left && x <= right && y >= top && y <= bottom,
  );
}

export function preventWebViewDefaults() {
  // The web view of macOS has no such keys, and there Option and an arrow moves by a word.
  if (!isMac)
    addEventListener(
      "keydown",
      (event) => BROWSER_KEYS.test(shortcutOf(event)) && preventAfterAllHandlers(event),
      { capture: true },
    );
  addEventListener("mouseup", (event) => {
    if (event.button === BACK_BUTTON || event.button === FORWARD_BUTTON) event.preventDefault();
  });
  // Anywhere but on text, its menu offers "Reload" and "Back".
  addEventListener("contextmenu", (event) => {
    if (!isTextField(event.target) && !isOnSelectedText(event)) event.preventDefault();
  });
}
