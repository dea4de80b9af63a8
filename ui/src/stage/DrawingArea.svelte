<!-- The frame for a viewer that is drawn on: the scene, with the tools and view controls over it. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import Scene, { type SceneProps } from "./Scene.svelte";
  import ToolRail from "./ToolRail.svelte";
  import ViewControls from "./ViewControls.svelte";

  interface Props extends SceneProps {
    /** The viewer's own controls, which float over the scene. */
    controls?: Snippet;
  }
  let { controls, ...scene }: Props = $props();
</script>

<div class="viewer-area">
  <Scene {...scene} />
  <ToolRail />
  {@render controls?.()}
  <ViewControls />
</div>
