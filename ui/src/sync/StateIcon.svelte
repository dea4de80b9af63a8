<script lang="ts">
  import Ban from "@lucide/svelte/icons/ban";
  import CloudCheck from "@lucide/svelte/icons/cloud-check";
  import CloudOff from "@lucide/svelte/icons/cloud-off";
  import CloudUpload from "@lucide/svelte/icons/cloud-upload";
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
  import type { SyncState } from "../api/bindings";
  import { t } from "../i18n/t";

  let { state }: { state: SyncState } = $props();

  const ICONS = {
    local: CloudOff,
    waiting: CloudUpload,
    synced: CloudCheck,
    conflict: TriangleAlert,
    refused: Ban,
  };
  const Glyph = $derived(ICONS[state]);
</script>

<span
  class="line soft {state}"
  role="img"
  aria-label={t(`standing.${state}`)}
  title={t(`standing.${state}`)}
>
  <Glyph size={15} strokeWidth={1.8} aria-hidden="true" />
</span>

<style>
  .waiting {
    color: var(--accent);
  }
  .conflict {
    color: var(--warning);
  }
  .refused {
    color: var(--danger);
  }
</style>
