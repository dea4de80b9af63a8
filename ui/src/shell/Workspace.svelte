<script lang="ts">
  import { untrack } from "svelte";
  import { performShortcut } from "../actions/keyboard";
  import AnnotationsPanel from "../annotations/AnnotationsPanel.svelte";
  import { page } from "../annotations/page.svelte";
  import { t } from "../i18n/t";
  import { library } from "../library/library.svelte";
  import LibraryPanel from "../library/LibraryPanel.svelte";
  import Stage from "../stage/Stage.svelte";
  import Splitter from "../widgets/Splitter.svelte";
  import DropZone from "./DropZone.svelte";
  import { layout } from "./layout.svelte";
  import StatusBar from "./StatusBar.svelte";

  const panels = $derived(layout.panels);

  $effect(() => layout.remember());
  $effect(() => {
    const { canvas, loaded, annotations } = page;
    if (canvas && loaded) untrack(() => library.recount(canvas, annotations.length));
  });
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
  <main class="panel"><Stage /></main>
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
</div>
<StatusBar />
<DropZone />

<style>
  .workspace {
    display: flex;
    height: calc(100% - 28px);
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
