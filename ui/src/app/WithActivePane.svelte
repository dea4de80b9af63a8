<!-- Mounts what it holds afresh for each pane that becomes the active one. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import { panes } from "../state/panes.svelte";
  import WithPane from "./WithPane.svelte";

  let { children }: { children: Snippet } = $props();
</script>

{#key panes.active}<WithPane pane={panes.active} {children} />{/key}
