<!-- The window's frame: the library, the pane, the annotations and the status bar. -->
<script lang="ts">
  import { untrack } from "svelte";
  import AnnotationsPanel from "../features/annotations/AnnotationsPanel.svelte";
  import LibraryPanel from "../features/library/LibraryPanel.svelte";
  import UnsavedBanner from "../features/saving/UnsavedBanner.svelte";
  import { t } from "../kit/messages/t";
  import Notices from "../kit/notices/Notices.svelte";
  import Splitter from "../kit/widgets/Splitter.svelte";
  import { registered } from "../state/extensions";
  import { layout } from "../state/layout.svelte";
  import type { Pane } from "../state/pane.svelte";
  import { providePane } from "../state/panes.svelte";
  import DropZone from "./DropZone.svelte";
  import { performShortcut } from "./keyboard";
  import PaneView from "./PaneView.svelte";
  import StatusBar from "./StatusBar.svelte";

  /** The pane that the side panels and the status bar are about. */
  let { pane }: { pane: Pane } = $props();
  providePane(untrack(() => pane));

  const panels = $derived(layout.panels);

  $effect(() => layout.remember());
</script>

<svelte:window onkeydown={performShortcut} />

<div class="workspace">
  {#if panels.libraryOpen}
    <nav aria-label={t("library.title")} style:width="{panels.libraryWidth}px">
      <div class="panel"><LibraryPanel /></div>
      <Splitter
        label={t("layout.resizeLibrary")}
        panel="left"
        min={190}
        max={480}
        bind:size={panels.libraryWidth}
      />
    </nav>
  {/if}
  <div class="work">
    <main class="panel">
      <PaneView {pane}>
        {#snippet banners()}<UnsavedBanner />{/snippet}{#snippet overlay()}<Notices />{/snippet}
      </PaneView>
    </main>
    {#if panels.annotationsOpen}
      <aside aria-label={t("annotations.title")} style:width="{panels.annotationsWidth}px">
        <Splitter
          label={t("layout.resizeAnnotations")}
          panel="right"
          min={260}
          max={600}
          bind:size={panels.annotationsWidth}
        />
        <div class="panel"><AnnotationsPanel /></div>
      </aside>
    {/if}
    {#each registered("workspaceViews").flat() as View (View)}<View />{/each}
  </div>
</div>
<StatusBar />
<DropZone />

<style>
  .workspace {
    display: flex;
    height: calc(100% - 28px);
  }
  .work {
    position: relative;
    display: flex;
    flex: 1;
  }
  nav,
  aside {
    display: flex;
    min-width: 190px;
  }
  .panel {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }
  main.panel {
    min-width: 340px;
  }
</style>
