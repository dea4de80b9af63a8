// The project's sources, and the canvases of those that have been listed.
import { SvelteMap, SvelteSet } from "svelte/reactivity";
import type { CanvasView, SourceView } from "../kit/api/bindings";
import { call } from "../kit/api/call";
import { oneAtATime } from "../kit/api/oneAtATime";
import { t } from "../kit/messages/t";
import { jobs } from "../kit/notices/jobs.svelte";
import { report } from "../kit/notices/report";

class Library {
  sources = $state.raw<SourceView[]>([]);
  canvases = new SvelteMap<number, CanvasView[]>();
  unfolded = new SvelteSet<number>();
  query = $state("");
  /** The source whose own row is selected; otherwise the open page's row is. */
  highlighted = $state<number | null>(null);

  #byKey = $derived(new Map(this.sources.map((source) => [source.key, source])));
  #byParent = $derived.by(() => {
    const children = new Map<number | null, SourceView[]>();
    for (const source of this.sources) {
      if (!children.get(source.parent)?.push(source)) children.set(source.parent, [source]);
    }
    return children;
  });
  #worldLabel = $derived(this.sources.find(({ kind }) => kind === "map")?.label);
  #listings = new Map<number, Promise<CanvasView[]>>();

  source(key: number | null | undefined): SourceView | undefined {
    return typeof key === "number" ? this.#byKey.get(key) : undefined;
  }

  /** A label as it is shown. The world's is stored in English, and follows the language here. */
  nameOf(label: string): string {
    return label === this.#worldLabel ? t("action.worldMap") : label;
  }

  childrenOf(parent: number | null): SourceView[] {
    return this.#byParent.get(parent) ?? [];
  }

  /** Every source, in the order of the tree. */
  inOrder(parent: number | null = null): SourceView[] {
    return this.childrenOf(parent).flatMap((source) => [source, ...this.inOrder(source.key)]);
  }

  reset() {
    this.sources = [];
    this.highlighted = null;
    this.query = "";
    this.canvases.clear();
    this.unfolded.clear();
    this.#listings.clear();
  }

  refresh = oneAtATime(async () => {
    this.sources = await call("sources", {});
    if (this.sources.length === 0) this.query = "";
    const known = [...this.#listings.keys()];
    this.#listings.clear();
    for (const key of known) if (!this.source(key)) this.canvases.delete(key);
    await Promise.all(known.filter((key) => this.source(key)).map((key) => this.list(key)));
  });

  /** A source's canvases, fetched once until the next refresh. */
  list(source: number): Promise<CanvasView[]> {
    const known = this.#listings.get(source);
    if (known) return known;
    const listing = call("canvases", { source }).then((canvases) => {
      if (this.#listings.get(source) === listing) this.canvases.set(source, canvases);
      return canvases;
    });
    this.#listings.set(source, listing);
    return listing;
  }

  async listAll(): Promise<CanvasView[]> {
    const filled = this.inOrder().filter((source) => source.canvases > 0);
    return (await Promise.all(filled.map(({ key }) => this.list(key)))).flat();
  }

  /** Keeps a row's count right without fetching its whole source after each edit. */
  recount({ key, source }: CanvasView, annotations: number) {
    const canvases = this.canvases.get(source) ?? [];
    const index = canvases.findIndex((canvas) => canvas.key === key);
    const canvas = canvases[index];
    if (!canvas || canvas.annotations === annotations) return;
    const counted = canvases.with(index, { ...canvas, annotations });
    this.canvases.set(source, counted);
    this.#listings.set(source, Promise.resolve(counted));
  }

  async unfold({ key, loaded, label }: SourceView) {
    if (this.unfolded.has(key)) return;
    this.unfolded.add(key);
    try {
      if (!loaded) {
        const title = t("library.loading", { source: label });
        const { problems, remarks } = await jobs.run(title, (job) =>
          call("load_source", { job, key }),
        );
        if (problems.length + remarks.length > 0) {
          report(t("library.loaded", { source: label }), problems, remarks);
        }
        await this.refresh();
      }
      await this.list(key);
    } catch (error) {
      this.unfolded.delete(key);
      throw error;
    }
  }

  /** Unfolds a source and those it lies in. */
  reveal(key: number) {
    for (let source = this.source(key); source; source = this.source(source.parent)) {
      this.unfolded.add(source.key);
    }
  }
}

export const library = new Library();
