<!-- The controls for a page's levels, channel, sharpness and angle. They lie under the page, and hide none of it. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import type { PageView } from "../../kit/api/bindings";
  import { DEGREE } from "../../kit/geometry/points";
  import { t } from "../../kit/messages/t";
  import { CHANNELS, PLAIN_TONE } from "../../kit/pixels/tone";
  import Checkbox from "../../kit/widgets/Checkbox.svelte";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import Segments from "../../kit/widgets/Segments.svelte";
  import Slider from "../../kit/widgets/Slider.svelte";
  import { stageOf } from "../../stage/stage.svelte";
  import { hasPicture } from "../../state/canvasKinds";
  import { pageViews } from "../../state/pageViews";
  import { usePane } from "../../state/panes.svelte";
  import Histogram from "./Histogram.svelte";

  const pane = usePane();
  const stage = stageOf(pane);

  const view = $derived(pageViews.of(pane.canvas));
  const degrees = $derived(Math.round((stage.rotation / DEGREE) * 2) / 2);
  const change = (to: Partial<PageView>) => pane.canvas && pageViews.change(pane.canvas.key, to);
  const number = (count: number) => t("number", { count });

  function reset() {
    change({ ...PLAIN_TONE, mirrored: false });
    stage.surface?.setRotation(0);
  }

  function close() {
    stage.adjustmentsOpen = false;
    pane.focus();
  }
</script>

{#if stage.adjustmentsOpen && stage.surface && pane.canvas}
  {const isPicture = $derived(hasPicture(pane.canvas))}
  <!-- svelte-ignore a11y_no_noninteractive_element_interactions (Escape bubbles up from the controls) -->
  <div
    class="adjustments"
    {@attach (panel) => panel.querySelector("input")?.focus()}
    role="group"
    aria-label={t("action.adjust")}
    onkeydown={({ key }) => key === "Escape" && close()}
  >
    <div class="line heading">
      <h3 class="grow clipped">{t("adjust.title")}</h3>
      {#if isPicture}
        <button class="button quiet" onclick={() => pane.actions.perform("enhance")}>
          {t("adjust.automatic")}
        </button>
      {/if}
      <button class="button quiet" onclick={reset}>{t("adjust.reset")}</button>
      {#if isPicture}
        <button class="button quiet" onclick={() => pane.actions.perform("adjustSource")}>
          {t("adjust.everyPage")}
        </button>
      {/if}
      <IconButton small icon={X} label={t("dialog.close")} onclick={close} />
    </div>
    <div class="columns">
      <div>
        <Slider
          label={t("adjust.black")}
          min={0}
          max={254}
          value={view.black}
          shown={number(view.black)}
          set={(black) => change({ black, white: Math.max(view.white, black + 1) })}
        />
        <Slider
          label={t("adjust.white")}
          min={1}
          max={255}
          value={view.white}
          shown={number(view.white)}
          set={(white) => change({ white, black: Math.min(view.black, white - 1) })}
        />
        {#if isPicture}
          <Slider
            label={t("adjust.gamma")}
            min={0.2}
            max={3}
            step={0.05}
            value={view.gamma}
            shown={number(view.gamma)}
            set={(gamma) => change({ gamma })}
          />
          <Slider
            label={t("adjust.sharpen")}
            min={0}
            max={3}
            step={0.1}
            value={view.sharpen}
            shown={number(view.sharpen)}
            set={(sharpen) => change({ sharpen })}
          />
        {/if}
        {#if stage.inPixels}
          <Slider
            label={t("adjust.angle")}
            min={-180}
            max={180}
            step={0.5}
            value={degrees}
            shown={t("degrees", { value: degrees })}
            set={(value) => stage.surface?.setRotation(value * DEGREE)}
          />
        {/if}
      </div>
      <div>
        {#if isPicture}{#key pane.canvas.key}<Histogram
              canvas={pane.canvas}
              tone={view}
            />{/key}{/if}
        {#if isPicture}
          <Segments
            label={t("adjust.channel")}
            options={[null, ...CHANNELS].map((value) => ({
              value,
              label: t(`channel.${value ?? "all"}`),
            }))}
            bind:chosen={() => view.channel, (channel) => change({ channel })}
          />
        {/if}
        <div class="line switches">
          <Checkbox
            label={t("action.invert")}
            bind:checked={() => view.inverted, (inverted) => change({ inverted })}
          />
          {#if stage.inPixels}
            <Checkbox
              label={t("action.mirror")}
              bind:checked={() => view.mirrored, () => pane.actions.perform("mirror")}
            />
          {/if}
        </div>
      </div>
    </div>
  </div>
{/if}

<style>
  .adjustments {
    flex: none;
    max-height: 50%;
    padding: 4px 14px 8px;
    overflow: hidden auto;
    border-top: 1px solid var(--line);
  }
  .heading {
    gap: 0;
    margin: 0 -6px 4px 0;
  }
  .columns {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(220px, 100%), 1fr));
    gap: 6px 20px;
  }
  .columns > div {
    display: grid;
    grid-template-columns: 100%;
    align-content: space-between;
    gap: 2px;
  }
  .switches {
    gap: 16px;
  }
</style>
