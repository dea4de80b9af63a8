// Tells a character that is typed with AltGr from a shortcut.

/** AltGr, which many keyboards need for brackets and accents, is reported as Ctrl and Alt together on Windows. */
export const hasAltGraph = (event: KeyboardEvent) =>
  event.getModifierState("AltGraph") || (event.ctrlKey && event.altKey);

export const typesCharacter = (event: KeyboardEvent) =>
  event.key.length === 1 &&
  (hasAltGraph(event) || !(event.ctrlKey || event.metaKey || event.altKey));
