<!-- The icon of a sync state. -->
<script lang="ts">
  import Ban from "@lucide/svelte/icons/ban";
  import CloudAlert from "@lucide/svelte/icons/cloud-alert";
  import CloudCheck from "@lucide/svelte/icons/cloud-check";
  import CloudOff from "@lucide/svelte/icons/cloud-off";
  import CloudUpload from "@lucide/svelte/icons/cloud-upload";
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
  import type { AnnotationSyncState } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";

  let { state }: { state: AnnotationSyncState } = $props();

  const ICONS = {
    local: CloudOff,
    waiting: CloudUpload,
    partial: CloudAlert,
    synced: CloudCheck,
    conflict: TriangleAlert,
    refused: Ban,
  };
  const Glyph = $derived(ICONS[state]);
</script>

<span
  class="line soft {state}"
  role="img"
  aria-label={t(`syncState.${state}`)}
  title={t(`syncState.${state}`)}
>
  <Glyph size={15} strokeWidth={1.8} aria-hidden="true" />
</span>

<style>
  .waiting {
    color: var(--accent);
  }
  .partial,
  .conflict {
    color: var(--warning);
  }
  .refused {
    color: var(--danger);
  }
</style>
