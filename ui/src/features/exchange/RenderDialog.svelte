<!-- Asks how wide to save a page with its annotations drawn on it. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { CanvasView } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import Checkbox from "../../kit/widgets/Checkbox.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { isAdjusted, saveRendering } from "./savingPictures";

  let { canvas, close }: { canvas: CanvasView } & Closable = $props();

  const WIDEST_OFFERED = 4000;
  const full = untrack(() => Math.round(canvas.width ?? WIDEST_OFFERED));
  let width = $state(Math.min(full, WIDEST_OFFERED));
  let asShown = $state(true);

  const run = () => void saveRendering(canvas, width, asShown).catch(notices.fail);
</script>

<Dialog title={t("render.title")} {close} submit={{ label: t("render.start"), run }}>
  <p>{t("render.explanation")}</p>
  <Field label={t("render.width")} hint={t("render.widthHint", { width: full })}>
    <input class="input number" type="number" min="1" required bind:value={width} />
  </Field>
  {#if isAdjusted(canvas)}<Checkbox label={t("export.asShown")} bind:checked={asShown} />{/if}
</Dialog>
