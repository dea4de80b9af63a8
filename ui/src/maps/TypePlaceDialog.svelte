<script lang="ts">
  import { focusEditor } from "../annotations/commands";
  import { page } from "../annotations/page.svelte";
  import { call } from "../api/call";
  import { t } from "../i18n/t";
  import { stage } from "../stage/stage.svelte";
  import Dialog from "../widgets/Dialog.svelte";
  import Field from "../widgets/Field.svelte";
  import type { Closable } from "../widgets/openDialog";

  let { close }: Closable = $props();

  let text = $state("");

  async function run() {
    const { wkt } = await call("describe_place", { text });
    page.begin(null);
    await page.selection?.setPlace(wkt);
    close();
    stage.revealSelection();
    await focusEditor("note");
  }
</script>

<Dialog title={t("place.title")} {close} width={520} submit={{ label: t("address.add"), run }}>
  <Field label={t("place.label")} hint={t("place.hint")}>
    <input class="input" required spellcheck="false" bind:value={text} />
  </Field>
</Dialog>
