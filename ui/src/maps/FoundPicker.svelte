<script lang="ts">
  import type { PlacedAnnotation } from "../api/bindings";
  import { notices } from "../feedback/notices.svelte";
  import { t } from "../i18n/t";
  import { openAnnotation } from "../library/navigation";
  import type { Closable } from "../widgets/openDialog";
  import Picker from "../widgets/Picker.svelte";

  let { found, close }: { found: PlacedAnnotation[] } & Closable = $props();
</script>

<Picker
  label={t("map.found", { count: found.length })}
  items={found}
  textOf={({ annotation }) => [annotation.summary, ...annotation.tags].join(" ")}
  pick={({ canvas, annotation }) => openAnnotation(canvas, annotation.id).catch(notices.fail)}
  {close}
>
  {#snippet row({ annotation })}
    <span class="grow clipped" dir="auto">{annotation.summary || t("annotations.noNote")}</span>
    <span class="soft small clipped">{annotation.tags.join(", ")}</span>
  {/snippet}
</Picker>
