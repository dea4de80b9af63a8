// Moves the keyboard focus, and tells whether it is in a text field.
import { tick } from "svelte";

/** Moves the focus once the element, which may only just have been asked for, is there. */
export async function focusSoon(selector: string) {
  await tick();
  const element = document.querySelector<HTMLElement>(selector);
  element?.focus();
  return element;
}

/** An editable box counts if it holds a note. A text's viewer is editable only to have a caret. */
export function isTextField(target: EventTarget | null): boolean {
  if (target instanceof HTMLElement && target.dataset.body) return true;
  if (target instanceof HTMLTextAreaElement) return true;
  return target instanceof HTMLInputElement && ["text", "url", "number"].includes(target.type);
}
