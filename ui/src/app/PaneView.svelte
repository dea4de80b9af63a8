<!-- One pane on screen: its title bar, its banners, and the viewer for its kind of canvas. -->
<script lang="ts">
  import { type Snippet, untrack } from "svelte";
  import { registered } from "../state/extensions";
  import { library } from "../state/library.svelte";
  import type { Pane } from "../state/pane.svelte";
  import { providePane } from "../state/panes.svelte";
  import CanvasProblemBanner from "./CanvasProblemBanner.svelte";
  import TitleBar from "./TitleBar.svelte";
  import Welcome from "./Welcome.svelte";

  interface Props {
    /** It is read once. For another pane, make another view. */
    pane: Pane;
    /** Under the title bar. */
    banners?: Snippet;
    /** Over the viewer. */
    overlay?: Snippet;
  }
  let { pane, banners, overlay }: Props = $props();
  providePane(untrack(() => pane));

  const Viewer = $derived(pane.kind?.Viewer);

  $effect(() => {
    const { canvas, loaded, count } = pane;
    if (canvas && loaded) untrack(() => library.recount(canvas, count));
  });
</script>

<TitleBar />
{@render banners?.()}
{#if pane.canvas}<CanvasProblemBanner canvas={pane.canvas} />{/if}
{#each registered("paneBanners").flat() as Banner (Banner)}<Banner />{/each}
<div class="middle">
  <div
    class="viewer"
    style:--notices-above="{pane.kind?.controlsHeight?.(pane) ?? 0}px"
    {@attach (element) => void (pane.element = element)}
  >
    {#if Viewer}<Viewer />{:else}<div class="viewer-area"><Welcome /></div>{/if}
    {#each registered("paneOverlays").flat() as Overlay (Overlay)}<Overlay />{/each}
    {@render overlay?.()}
  </div>
  {#each registered("paneSidePanels").flat() as Panel (Panel)}<Panel />{/each}
</div>
{#each registered("paneFooters").flat() as Footer (Footer)}<Footer />{/each}

<style>
  .middle {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .viewer {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    overflow: hidden;
  }
</style>
