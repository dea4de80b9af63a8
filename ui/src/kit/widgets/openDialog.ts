// Opens dialogs, and gives the focus back when they close.
import { type Component, mount, unmount } from "svelte";

export interface Closable {
  close: () => void;
}

/** Shows a component that is built on `Dialog`. Resolves when it has closed. */
export function openDialog<Props extends object>(
  component: Component<Props & Closable>,
  props: Props,
): Promise<void> {
  return new Promise((resolve) => {
    const opener = document.activeElement;
    let open = true;
    const close = () => {
      if (!open) return;
      open = false;
      void unmount(instance);
      if (opener instanceof HTMLElement) opener.focus();
      resolve();
    };
    const instance = mount(component, { target: document.body, props: { ...props, close } });
  });
}

/** The dialogs that have an undo and a redo of their own. */
export const dialogHistories = new WeakMap<Element, (direction: "undo" | "redo") => void>();

export function stepInTopDialog(direction: "undo" | "redo") {
  const top = [...document.querySelectorAll("dialog[open]")].at(-1);
  if (top) dialogHistories.get(top)?.(direction);
}

export function isDialogOpen(): boolean {
  return document.querySelector("dialog[open]") !== null;
}
