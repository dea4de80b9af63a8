<!-- An annotation's sync state, as an icon in its row. -->
<script lang="ts">
  import type { AnnotationView } from "../../kit/api/bindings";
  import { remotes } from "./remotes.svelte";
  import SyncStateIcon from "./SyncStateIcon.svelte";

  let { view }: { view: AnnotationView } = $props();

  const info = $derived(remotes.syncInfoOf(view));
</script>

{#if info}<SyncStateIcon state={info.state} />{/if}
