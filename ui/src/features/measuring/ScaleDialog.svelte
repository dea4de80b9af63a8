<!-- Asks how long the measured line really is, which gives the page its scale. -->
<script lang="ts">
  import { t } from "../../kit/messages/t";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { pageViews } from "../../state/pageViews";

  let { canvas, units, close }: { canvas: number; units: number } & Closable = $props();

  let millimetres = $state<number | null>(null);

  const run = () =>
    millimetres && pageViews.change(canvas, { millimetresPerUnit: millimetres / units });
</script>

<Dialog
  title={t("measure.scaleTitle")}
  {close}
  submit={{ label: t("settings.apply"), run, disabled: !millimetres }}
>
  <Field label={t("measure.trueLength")} hint={t("measure.scaleHint")}>
    <input class="input number" type="number" min="0.001" step="any" bind:value={millimetres} />
  </Field>
</Dialog>
