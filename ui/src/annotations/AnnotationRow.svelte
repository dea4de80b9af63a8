<script lang="ts">
  import type { AnnotationView } from "../api/bindings";
  import { t } from "../i18n/t";
  import { hasPicture } from "../library/canvasState";
  import { session } from "../project/session.svelte";
  import Thumbnail from "../widgets/Thumbnail.svelte";
  import { colourOf } from "./colours";
  import { scopeLabel } from "./describe";
  import { page } from "./page.svelte";
  import { iconOf } from "./scopeIcons";

  let { view }: { view: AnnotationView } = $props();

  // A crop is cut again when its shape changes, and not for each word typed into its note.
  let cut = { regions: "", revision: 0 };
  const crop = $derived.by(() => {
    if (view.regions.length === 0 || !hasPicture(page.canvas?.state)) return null;
    const regions = JSON.stringify(view.regions);
    if (regions !== cut.regions) cut = { regions, revision: view.revision };
    return `${session.current.server}/crop/${view.key}/${cut.revision}.jpg`;
  });
</script>

<Thumbnail src={crop} fallback={iconOf(view)} size={46} />
<div class="grow">
  <p class="clipped summary" class:soft={!view.summary} dir="auto">
    {view.summary || t("annotations.noNote")}
  </p>
  <p class="line soft small tags">
    {#each view.tags as tag, index (index)}
      <span class="line tag">
        <span class="dot" style:background={colourOf(tag)}></span>
        <span class="clipped" dir="auto">{tag}</span>
      </span>
    {:else}
      <span class="clipped">{scopeLabel(view)}</span>
    {/each}
  </p>
</div>

<style>
  .tags {
    gap: 10px;
    padding-left: 1px;
    overflow: hidden;
  }
  .tag {
    flex: none;
    gap: 5px;
    max-width: 100%;
  }
</style>
