<script lang="ts">
  import { annotateSvg, focusEditor } from "../annotations/commands";
  import { t } from "../i18n/t";
  import Dialog from "../widgets/Dialog.svelte";
  import Field from "../widgets/Field.svelte";
  import type { Closable } from "../widgets/openDialog";

  let { close }: Closable = $props();

  let svg = $state("");

  async function run() {
    await annotateSvg(svg);
    close();
    await focusEditor("note");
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
