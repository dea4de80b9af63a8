<!-- Lists the annotations found in an area, and opens the one chosen. -->
<script lang="ts">
  import type { PlacedAnnotation } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import Picker from "../../kit/widgets/Picker.svelte";
  import { openAnnotation } from "../../state/navigation";
  import type { Pane } from "../../state/pane.svelte";

  let { pane, found, close }: { pane: Pane; found: PlacedAnnotation[] } & Closable = $props();
</script>

<Picker
  label={t("map.found", { count: found.length })}
  items={found}
  textOf={({ annotation }) => [annotation.summary, ...annotation.tags].join(" ")}
  pick={({ canvas, annotation }) => openAnnotation(pane, canvas, annotation.id).catch(notices.fail)}
  {close}
>
  {#snippet row({ annotation })}
    <span class="grow clipped" dir="auto">{annotation.summary || t("annotations.noNote")}</span>
    <span class="soft small clipped">{annotation.tags.join(", ")}</span>
  {/snippet}
</Picker>
