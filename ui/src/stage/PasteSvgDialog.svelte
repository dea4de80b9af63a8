<!-- Starts an annotation from typed or pasted SVG. -->
<script lang="ts">
  import { t } from "../kit/messages/t";
  import Dialog from "../kit/widgets/Dialog.svelte";
  import Field from "../kit/widgets/Field.svelte";
  import type { Closable } from "../kit/widgets/openDialog";
  import { annotateSvg, focusEditor } from "../state/annotating";
  import type { Pane } from "../state/pane.svelte";

  let { pane, close }: { pane: Pane } & Closable = $props();

  let svg = $state("");

  async function run() {
    await annotateSvg(pane, svg);
    close();
    await focusEditor("text");
  }
</script>

<Dialog
  title={t("svg.title")}
  {close}
  width={520}
  submit={{ label: t("svg.add"), run, disabled: !svg.trim() }}
>
  <Field label={t("svg.markup")} hint={t("svg.hint")}>
    <textarea class="input code" rows="8" spellcheck="false" bind:value={svg}></textarea>
  </Field>
</Dialog>
