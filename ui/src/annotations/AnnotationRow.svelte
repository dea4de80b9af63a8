<script lang="ts">
  import CornerDownRight from "@lucide/svelte/icons/corner-down-right";
  import type { AnnotationView } from "../api/bindings";
  import { t } from "../i18n/t";
  import { hasPicture } from "../library/canvasState";
  import { cropOf } from "../library/thumbnails";
  import { rangeOf } from "../recordings/time";
  import { remotes } from "../sync/remotes.svelte";
  import StateIcon from "../sync/StateIcon.svelte";
  import Thumbnail from "../widgets/Thumbnail.svelte";
  import TagDots from "../tags/TagDots.svelte";
  import { isUnanchored, rangeLabel, scopeLabel } from "./describe";
  import { page } from "./page.svelte";
  import { reviewIcons } from "./reviewIcons";
  import { iconOf } from "./scopeIcons";

  let { view }: { view: AnnotationView } = $props();

  const range = $derived(rangeOf(view));
  const standing = $derived(remotes.standingOf(view));

  // A crop is cut again when its shape changes, and not for each word typed into its note.
  let cut = { regions: "", revision: 0 };
  const crop = $derived.by(() => {
    if (view.regions.length === 0 || !hasPicture(page.canvas)) return null;
    const regions = JSON.stringify(view.regions);
    if (regions !== cut.regions) cut = { regions, revision: view.revision };
    return cropOf({ key: view.key, revision: cut.revision });
  });
</script>

{#if view.parent}<span class="soft reply">
    <CornerDownRight size={15} aria-hidden="true" />
  </span>{:else}<Thumbnail src={crop} fallback={iconOf(view)} size={46} />{/if}
<div class="grow">
  <p class={view.parent ? "clipped" : "two-lines"} class:soft={!view.summary} dir="auto">
    {view.summary || t("annotations.noNote")}
  </p>
  <p class="line soft small tags">
    {#if range && view.tags.length > 0}<span class="time">{rangeLabel(range, 0)}</span>{/if}
    {#if view.tags.length > 0 && !isUnanchored(view)}<TagDots tags={view.tags} />{:else}<span
        class="clipped"
        class:problem={isUnanchored(view)}
      >
        {scopeLabel(view)}
      </span>{/if}
  </p>
</div>
{#if view.review}{@const Glyph = reviewIcons[view.review]}<span
    class="line soft {view.review}"
    role="img"
    aria-label={t(`review.${view.review}`)}
    title={t(`review.${view.review}`)}
  >
    <Glyph size={15} strokeWidth={1.8} aria-hidden="true" />
  </span>{/if}
{#if standing}<StateIcon state={standing.state} />{/if}

<style>
  .reply {
    flex: none;
    width: 46px;
    text-align: end;
  }
  .tags {
    gap: 10px;
    padding-left: 1px;
    overflow: hidden;
  }
  .time {
    flex: none;
  }
  .approved {
    color: var(--good);
  }
  .rejected {
    color: var(--danger);
  }
</style>
