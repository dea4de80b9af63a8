<!-- Marks the row of an annotation that is linked to another. -->
<script lang="ts">
  import Spline from "@lucide/svelte/icons/spline";
  import type { AnnotationView } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { usePane } from "../../state/panes.svelte";
  import { relatedOf } from "./related.svelte";

  let { view }: { view: AnnotationView } = $props();

  const related = relatedOf(usePane());
</script>

{#if related.ids.has(view.id)}
  <span class="line soft" role="img" aria-label={t("relations.has")} title={t("relations.has")}>
    <Spline size={14} aria-hidden="true" />
  </span>
{/if}
