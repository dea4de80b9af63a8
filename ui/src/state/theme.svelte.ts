// Whether the window is light or dark: as the person chose, or else as the system is.
import { MediaQuery } from "svelte/reactivity";
import type { Theme } from "../kit/api/bindings";

class WindowTheme {
  chosen = $state<Theme | null>(null);
  #systemIsDark: MediaQuery | undefined;

  /** Whatever paints with the theme's colours reads this, to paint again when it changes. */
  get current(): Theme {
    this.#systemIsDark ??= new MediaQuery("prefers-color-scheme: dark");
    return this.chosen ?? (this.#systemIsDark.current ? "dark" : "light");
  }
}

export const theme = new WindowTheme();
