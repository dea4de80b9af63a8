<!-- Takes the place of a control point as typed coordinates, in any coordinate system. -->
<script lang="ts">
  import type { Point } from "../../../kit/api/bindings";
  import { call } from "../../../kit/api/call";
  import { t } from "../../../kit/messages/t";
  import type { Attempt } from "../../../kit/widgets/attempt.svelte";
  import type { SystemChoice } from "../../../kit/widgets/CoordinateSystemDialog.svelte";
  import Field from "../../../kit/widgets/Field.svelte";
  import { onEnter } from "../../../kit/widgets/onEnter";
  import { middleOfPlace } from "../places";
  import SystemButton from "../SystemButton.svelte";
  import { parsePoint } from "./typedPoint";

  interface Props {
    /** Null for latitude and longitude in WGS 84. */
    system: SystemChoice | null;
    attempt: Attempt;
    pick: (place: Point) => void;
  }
  let { system = $bindable(), attempt, pick }: Props = $props();

  let text = $state("");
  const inDegrees = $derived(system?.isDegrees ?? true);

  async function read() {
    const point = inDegrees
      ? middleOfPlace((await call("describe_place", { text })).wkt)
      : parsePoint(text);
    if (!point) throw new Error(t("georeference.notTwoNumbers"));
    pick(system ? await call("to_degrees", { system: system.code, point }) : point);
    text = "";
  }
</script>

<div>
  <Field label={t("georeference.typed")}>
    <input
      class="input"
      placeholder={t(inDegrees ? "place.example" : "georeference.eastingNorthing")}
      spellcheck="false"
      bind:value={text}
      onkeydown={onEnter(() => attempt.run(read))}
    />
  </Field>
  <SystemButton
    bind:system
    usual={t("georeference.usualSystem")}
    explanation={t("georeference.systemHint")}
  />
</div>

<style>
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr) minmax(0, 45%);
    align-items: end;
    gap: 6px;
  }
</style>
