<!-- Shows a page's shapes on its old picture and on a new file, before that becomes the page's. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { CanvasView, ReplacementPreview, ShapeFit } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { fileName } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import RadioGroup from "../../kit/widgets/RadioGroup.svelte";

  interface Props extends Closable {
    canvas: CanvasView;
    path: string;
    proposal: ReplacementPreview;
    /** With null, each page of a document gets the fit that Postil finds for it. */
    replace: (fit: ShapeFit | null) => Promise<void>;
  }
  let { canvas, path, proposal, replace, close }: Props = $props();

  const FITS: ShapeFit[] = ["scale", "turnRight", "turnHalf", "turnLeft", "keep"];
  const attempt = new Attempt();
  let fit = $state(untrack(() => proposal.fit));
  let shown = $state.raw(untrack(() => proposal));

  $effect(() => {
    const wanted = fit;
    if (wanted === untrack(() => shown.fit)) return;
    void attempt.run(async () => {
      const preview = await call("preview_replacement", { canvas: canvas.key, path, fit: wanted });
      if (wanted === fit) shown = preview;
    });
  });

  const run = () => replace(fit === proposal.fit ? null : fit);
  const options = FITS.map((value) => ({ value, label: t(`replace.${value}`) }));
</script>

{#snippet picture(caption: string, jpeg: string | null)}
  <figure>
    <div>
      {#if jpeg}<img src="data:image/jpeg;base64,{jpeg}" alt={caption} />{:else}
        <p class="soft small">{t("replace.noEarlierPicture")}</p>
      {/if}
    </div>
    <figcaption class="soft small clipped" dir="auto">{caption}</figcaption>
  </figure>
{/snippet}

<Dialog
  title={t("replace.title", { page: canvas.label })}
  {close}
  {attempt}
  width={600}
  submit={{ label: t("replace.confirm"), run }}
>
  {#if shown.after}
    <p>{t(proposal.isSamePicture ? "replace.samePicture" : "replace.unsure")}</p>
    <div class="pictures">
      {@render picture(t("replace.before"), shown.before)}
      {@render picture(t("replace.after", { file: fileName(path) }), shown.after)}
    </div>
    <RadioGroup legend={t("replace.shapes")} {options} bind:chosen={fit} />
  {:else}
    <p>{t("replace.noPicture", { file: fileName(path) })}</p>
  {/if}
</Dialog>

<style>
  .pictures {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 12px;
  }
  figure {
    margin: 0;
    text-align: center;
  }
  figure div {
    display: flex;
    align-items: center;
    justify-content: center;
    height: 240px;
    margin-bottom: 4px;
    padding: 8px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--raised);
  }
  img {
    max-width: 100%;
    max-height: 100%;
  }
</style>
