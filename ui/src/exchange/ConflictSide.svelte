<script lang="ts">
  import { byline, isText, purposeLabel, purposeOf, scopeLabel } from "../annotations/describe";
  import type { AnnotationView, Body, ConflictView } from "../api/bindings";
  import { call } from "../api/call";
  import { boundsOf } from "../geometry/outline";
  import { t } from "../i18n/t";
  import SanitisedHtml from "../widgets/SanitisedHtml.svelte";

  import { SIDE_COLOURS } from "./ConflictPicture.svelte";

  interface Props {
    conflict: ConflictView;
    side: "mine" | "theirs";
    keep: () => void;
  }
  let { conflict, side, keep }: Props = $props();

  const view = $derived(conflict[side]);
  const other = $derived(conflict[side === "mine" ? "theirs" : "mine"]);
  const title = $derived(
    side === "theirs" && conflict.remote ? conflict.remote : t(`conflicts.${side}`),
  );
  const moved = $derived(other && JSON.stringify(view?.regions) !== JSON.stringify(other.regions));

  const differs = ({ value, source }: Body) =>
    other && !other.bodies.some((body) => body.value === value && body.source === source);

  function place(version: AnnotationView): string {
    const shape = scopeLabel(version);
    if (version.regions.length === 0) return shape;
    const [left, top, right, bottom] = boundsOf(...version.regions.map((region) => region.shape));
    return t("conflicts.place", {
      shape,
      x: Math.round(left),
      y: Math.round(top),
      width: Math.round(right - left),
      height: Math.round(bottom - top),
    });
  }
</script>

<section class="floating stack" aria-label={title}>
  <h3 class="line"><span class="dot" style:background={SIDE_COLOURS[side]}></span>{title}</h3>
  <div class="grow stack selectable">
    {#if view}
      <p class="small" class:differs={moved}>{place(view)}</p>
      {#each view.bodies as body (body.id)}
        <div class:differs={differs(body)}>
          <p class="soft small">{purposeLabel(purposeOf(body))}</p>
          {#if isText(body) && body.format === "text/html"}
            {#await call("render_body", { value: body.value ?? "", format: body.format }) then html}
              <SanitisedHtml {html} />
            {/await}
          {:else}
            <p class="text" dir="auto">{body.value ?? body.source}</p>
          {/if}
        </div>
      {/each}
      <p class="soft small">{byline(view)}</p>
    {:else}
      <p class="soft">{t("conflicts.deleted")}</p>
    {/if}
  </div>
  <button type="button" class="button" onclick={keep}>{t(`conflicts.keep.${side}`)}</button>
</section>

<style>
  section {
    padding: 14px;
  }
  .stack {
    gap: 10px;
  }
  .text {
    white-space: pre-wrap;
  }
  .differs {
    margin: -3px -6px;
    padding: 3px 6px;
    border-radius: var(--radius);
    background: var(--warning-soft);
  }
</style>
