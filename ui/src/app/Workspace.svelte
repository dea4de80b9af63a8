<!-- The window's frame: the library, the panes, the annotations and the status bar. -->
<script lang="ts">
  import AnnotationsPanel from "../features/annotations/AnnotationsPanel.svelte";
  import LibraryPanel from "../features/library/LibraryPanel.svelte";
  import { t } from "../kit/messages/t";
  import Splitter from "../kit/widgets/Splitter.svelte";
  import { registered } from "../state/extensions";
  import { layout } from "../state/layout.svelte";
  import DropZone from "./DropZone.svelte";
  import { performShortcut } from "./keyboard";
  import Panes from "./Panes.svelte";
  import StatusBar from "./StatusBar.svelte";
  import WithActivePane from "./WithActivePane.svelte";

  const panels = $derived(layout.panels);

  $effect(() => layout.remember());
</script>

<svelte:window onkeydown={performShortcut} />

<div class="workspace">
  {#if panels.libraryOpen}
    <nav aria-label={t("library.title")} style:width="{panels.libraryWidth}px">
      <div class="panel"><WithActivePane><LibraryPanel /></WithActivePane></div>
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
    <Panes />
    {#if panels.annotationsOpen}
      <aside aria-label={t("annotations.title")} style:width="{panels.annotationsWidth}px">
        <Splitter
          label={t("layout.resizeAnnotations")}
          panel="right"
          min={260}
          max={600}
          bind:size={panels.annotationsWidth}
        />
        <div class="panel"><WithActivePane><AnnotationsPanel /></WithActivePane></div>
      </aside>
    {/if}
    <WithActivePane>
      {#each registered("workspaceViews").flat() as View (View)}<View />{/each}
    </WithActivePane>
  </div>
</div>
<WithActivePane><StatusBar /><DropZone /></WithActivePane>

<style>
  .workspace {
    display: flex;
    height: calc(100% - 28px);
  }
  .work {
    position: relative;
    display: flex;
    flex: 1;
    min-width: 0;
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
</style>
