<script lang="ts">
  import { call } from "../api/call";
  import { t } from "../i18n/t";
  import Dialog from "../widgets/Dialog.svelte";
  import Field from "../widgets/Field.svelte";
  import type { Closable } from "../widgets/openDialog";
  import { atlas } from "./atlas.svelte";

  let { close }: Closable = $props();

  const form = $state({ location: "", attribution: "" });
  const run = async () => (atlas.layers = await call("add_map_layer", { ...form }));
</script>

<Dialog
  title={t("layers.serverTitle")}
  {close}
  width={520}
  submit={{ label: t("address.add"), run }}
>
  <Field label={t("address.address")} hint={t("layers.addressHint", { parts: "{z}, {x}, {y}" })}>
    <input class="input" required spellcheck="false" bind:value={form.location} />
  </Field>
  <Field label={t("source.attribution")} hint={t("layers.attributionHint")}>
    <input class="input" required bind:value={form.attribution} />
  </Field>
</Dialog>
