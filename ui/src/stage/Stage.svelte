<script lang="ts">
  import { page } from "../annotations/page.svelte";
  import UnsavedBanner from "../annotations/UnsavedBanner.svelte";
  import ToolRail from "../drawing/ToolRail.svelte";
  import Notices from "../feedback/Notices.svelte";
  import Welcome from "../shell/Welcome.svelte";
  import ImageChoices from "./ImageChoices.svelte";
  import PageBar from "./PageBar.svelte";
  import Scene from "./Scene.svelte";
  import StateBanner from "./StateBanner.svelte";
  import ViewControls from "./ViewControls.svelte";
</script>

<PageBar />
<UnsavedBanner />
{#if page.canvas}<StateBanner canvas={page.canvas} />{/if}
<div class="desk">
  {#if page.canvas}
    <Scene />
    <ToolRail />
    <ImageChoices />
    <ViewControls />
  {:else}
    <Welcome />
  {/if}
  <Notices />
</div>

<style>
  .desk {
    position: relative;
    flex: 1;
    min-height: 0;
    overflow: hidden;
    background: var(--desk);
  }
</style>
