<!-- One version of an annotation, with what differs from another marked. -->
<script lang="ts">
  import type { AnnotationView, Body } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { boundsOf } from "../../kit/geometry/outline";
  import SanitisedHtml from "../../kit/html/SanitisedHtml.svelte";
  import { t } from "../../kit/messages/t";
  import { isText, purposeLabel, purposeOf, scopeLabel } from "../describe";

  let { view, other }: { view: AnnotationView; other: AnnotationView | null | undefined } =
    $props();

  const selectorOf = ({ regions, scope }: AnnotationView) => JSON.stringify([regions, scope]);
  const differs = ({ value, source }: Body) =>
    other && !other.bodies.some((body) => body.value === value && body.source === source);

  const place = $derived.by(() => {
    const shape = scopeLabel(view);
    if (view.regions.length === 0) return shape;
    const [left, top, right, bottom] = boundsOf(...view.regions.map((region) => region.shape));
    const [x, y, width, height] = [
      Math.round(left),
      Math.round(top),
      Math.round(right - left),
      Math.round(bottom - top),
    ];
    return t("conflicts.place", { shape, x, y, width, height });
  });
</script>

<p class={["small", { differs: other && selectorOf(view) !== selectorOf(other) }]}>{place}</p>
{#each view.bodies as body (body.id)}
  <div class={{ differs: differs(body) }}>
    <p class="soft small">{purposeLabel(purposeOf(body))}</p>
    {#if isText(body) && body.format === "text/html"}
      {#await call("render_body", { value: body.value ?? "", format: body.format }) then html}
        <SanitisedHtml {html} />
      {:catch}
        <p class="text" dir="auto">{body.value}</p>
      {/await}
    {:else}
      <p class="text" dir="auto">{body.value ?? body.source}</p>
    {/if}
  </div>
{/each}
{#if view.review}
  <p class={["small", { differs: other && other.review !== view.review }]}>
    {t(`review.${view.review}`)}
  </p>
{/if}

<style>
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
