<!-- Hands a pane to what it holds. The pane is read once: for another, key this on it. -->
<script lang="ts">
  import { type Snippet, untrack } from "svelte";
  import type { Pane } from "../state/pane.svelte";
  import { providePane } from "../state/panes.svelte";

  let { pane, children }: { pane: Pane; children: Snippet } = $props();
  providePane(untrack(() => pane));
</script>

{@render children()}
