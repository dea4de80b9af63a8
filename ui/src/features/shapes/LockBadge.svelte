<!-- Marks the row of a locked shape. -->
<script lang="ts">
  import Lock from "@lucide/svelte/icons/lock";
  import type { AnnotationView } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { shapeDisplay } from "../../state/shapeDisplay.svelte";

  let { view }: { view: AnnotationView } = $props();
</script>

{#if shapeDisplay.isLocked(view)}
  <span class="line soft" role="img" aria-label={t("shapes.locked")} title={t("shapes.locked")}>
    <Lock size={13} aria-hidden="true" />
  </span>
{/if}
