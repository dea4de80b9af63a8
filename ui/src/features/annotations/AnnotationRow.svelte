<!-- One annotation in the list: its crop, its summary, its tags and its badges. -->
<script lang="ts">
  import CornerDownRight from "@lucide/svelte/icons/corner-down-right";
  import type { AnnotationView } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { rangeLabel, rangeOf } from "../../kit/time/time";
  import Thumbnail from "../../kit/widgets/Thumbnail.svelte";
  import { iconOf } from "../../state/annotationIcons";
  import { hasPicture } from "../../state/canvasKinds";
  import TagDots from "../../state/components/TagDots.svelte";
  import { hasBrokenScope, scopeLabel, transcriptionOf } from "../../state/describe";
  import { registered } from "../../state/extensions";
  import { usePane } from "../../state/panes.svelte";
  import { cropOf } from "../../state/thumbnails";

  let { view }: { view: AnnotationView } = $props();

  const pane = usePane();

  const range = $derived(rangeOf(view));
  const transcription = $derived(view.parent ? "" : transcriptionOf(view));
  const note = $derived(view.summary === transcription ? "" : view.summary);
  const lines = $derived(view.parent || (note && transcription) ? "clipped" : "two-lines");
  const badges = registered("rowBadges").flat();

  // A crop is cut again when its shape changes, and not for each word typed into its note.
  let cut = { regions: "", revision: 0 };
  const crop = $derived.by(() => {
    if (view.regions.length === 0 || !hasPicture(pane.canvas)) return null;
    const regions = JSON.stringify(view.regions);
    if (regions !== cut.regions) cut = { regions, revision: view.revision };
    return cropOf({ key: view.key, revision: cut.revision });
  });
</script>

{#if view.parent}<span class="soft reply">
    <CornerDownRight size={15} aria-hidden="true" />
  </span>{:else}<Thumbnail src={crop} fallback={iconOf(view)} size={46} />{/if}
<div class="grow">
  {#if transcription}<p class="transcription {lines}" dir="auto">{transcription}</p>{/if}
  {#if note || !transcription}
    <p class={[lines, { soft: !note }]} dir="auto">{note || t("annotations.noNote")}</p>
  {/if}
  <p class="line soft small tags">
    {#if range && view.tags.length > 0}<span class="time">{rangeLabel(range, 0)}</span>{/if}
    {#if view.tags.length > 0 && !hasBrokenScope(view)}<TagDots tags={view.tags} />{:else}<span
        class={["clipped", { problem: hasBrokenScope(view) }]}
      >
        {scopeLabel(view)}
      </span>{/if}
  </p>
</div>
{#each badges as Badge (Badge)}<Badge {view} />{/each}

<style>
  .reply {
    flex: none;
    width: 46px;
    text-align: end;
  }
  .transcription {
    font-family: var(--font-serif);
  }
  p.clipped {
    line-height: 1.3;
  }
  .tags {
    gap: 10px;
    padding-left: 1px;
    overflow: hidden;
  }
  .time {
    flex: none;
  }
</style>
