<!-- Adds an XYZ tile server as a layer of the world map. -->
<script lang="ts">
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import RadioGroup from "../../kit/widgets/RadioGroup.svelte";
  import { TILE_SERVERS, type TileServer } from "./tileServers";
  import { worldLayers } from "./worldLayers.svelte";

  let { close }: Closable = $props();

  let form = $state({ location: "", attribution: "" });
  const preset = $derived(
    TILE_SERVERS.find(({ location }) => location === form.location.trim()) ?? null,
  );
  const options = $derived([
    ...TILE_SERVERS.map((value) => ({ value, label: value.name, hint: t(value.hint) })),
    { value: null, label: t("layers.otherServer") },
  ]);

  function fillIn(server: TileServer | null) {
    form = { location: server?.location ?? "", attribution: server?.attribution ?? "" };
  }

  async function run() {
    const known = { name: preset?.name, maxZoom: preset?.maxZoom };
    worldLayers.layers = await call("add_map_layer", { ...form, ...known });
  }
</script>

<Dialog
  title={t("layers.serverTitle")}
  {close}
  width={520}
  submit={{ label: t("address.add"), run }}
>
  <RadioGroup legend={t("layers.server")} {options} bind:chosen={() => preset, fillIn} />
  <Field label={t("address.address")} hint={t("layers.addressHint", { parts: "{z}, {x}, {y}" })}>
    <input class="input" required spellcheck="false" bind:value={form.location} />
  </Field>
  <Field label={t("source.attribution")} hint={t("layers.attributionHint")}>
    <input class="input" required bind:value={form.attribution} />
  </Field>
</Dialog>
