// The project's sources. How they are arranged is in `tree.svelte.ts`.
import type { CanvasView, PageEntry, SourceView } from "../kit/api/bindings";
import { call } from "../kit/api/call";
import { oneAtATime } from "../kit/api/oneAtATime";
import { t } from "../kit/messages/t";
import { TOP, tree } from "./tree.svelte";

class Library {
  sources = $state.raw<SourceView[]>([]);

  #byKey = $derived(new Map(this.sources.map((source) => [source.key, source])));
  #worldLabel = $derived(this.sources.find(({ kind }) => kind === "map")?.label);

  source(key: number | null | undefined): SourceView | undefined {
    return typeof key === "number" ? this.#byKey.get(key) : undefined;
  }

  /** A label as it is shown. The world's is stored in English, and follows the language here. */
  nameOf(label: string): string {
    return label === this.#worldLabel ? t("action.worldMap") : label;
  }

  childrenOf(parent: number | null): SourceView[] {
    return this.sources.filter((source) => source.parent === parent);
  }

  reset() {
    this.sources = [];
    tree.reset();
  }

  refresh = oneAtATime(async () => {
    [this.sources] = await Promise.all([call("sources", {}), tree.refresh()]);
    if (tree.entries.size === 0) tree.filter = "";
  });

  async allPages(): Promise<PageEntry[]> {
    return call("page_entries", { keys: await call("pages_in", { nodes: [TOP] }) });
  }

  async listAll(): Promise<CanvasView[]> {
    const pages = await this.allPages();
    return [...new Map(pages.map(({ canvas }) => [canvas.key, canvas])).values()];
  }

  /** Keeps a row's count right without fetching it after each edit. */
  recount({ key }: CanvasView, annotations: number) {
    tree.pages.update((page) =>
      page.canvas.key === key && page.canvas.annotations !== annotations
        ? { ...page, canvas: { ...page.canvas, annotations } }
        : undefined,
    );
  }
}

export const library = new Library();
