<!-- Adds an XYZ tile server as a layer of the world map. -->
<script lang="ts">
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { worldLayers } from "./worldLayers.svelte";

  let { close }: Closable = $props();

  const form = $state({ location: "", attribution: "" });
  const run = async () => (worldLayers.layers = await call("add_map_layer", { ...form }));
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
