<!-- The frame for a viewer that is drawn on: the scene, with the tools and view controls over it. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import { panes, usePane } from "../state/panes.svelte";
  import Scene, { type SceneProps } from "./Scene.svelte";
  import ToolRail from "./ToolRail.svelte";
  import ViewControls from "./ViewControls.svelte";

  interface Props extends SceneProps {
    /** The viewer's own controls, which float over the scene. */
    controls?: Snippet;
  }
  let { controls, ...scene }: Props = $props();

  const pane = usePane();
</script>

<div class="viewer-area">
  <Scene {...scene} />
  {#if pane === panes.active}<ToolRail />{/if}
  {@render controls?.()}
  <ViewControls />
</div>
