<!-- Asks whether a region of a page that is turned or adjusted is to be saved as it is shown. -->
<script lang="ts">
  import type { CanvasView } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import Checkbox from "../../kit/widgets/Checkbox.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { saveCrop } from "./savingPictures";

  let { canvas, id, close }: { canvas: CanvasView; id: string } & Closable = $props();

  let asShown = $state(true);

  const run = () => void saveCrop(canvas, id, asShown).catch(notices.fail);
</script>

<Dialog title={t("crop.title")} {close} submit={{ label: t("render.start"), run }}>
  <Checkbox label={t("export.asShown")} bind:checked={asShown} />
</Dialog>
