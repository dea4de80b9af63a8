<!-- Names the coordinate system in use, and opens the choice of another. -->
<script lang="ts">
  import ChevronsUpDown from "@lucide/svelte/icons/chevrons-up-down";
  import { t } from "../../kit/messages/t";
  import CoordinateSystemDialog, {
    type SystemChoice,
  } from "../../kit/widgets/CoordinateSystemDialog.svelte";
  import { openDialog } from "../../kit/widgets/openDialog";

  interface Props {
    system: SystemChoice | null;
    /** What null is called. */
    usual: string;
    explanation: string;
  }
  let { system = $bindable(), usual, explanation }: Props = $props();

  const name = $derived(system?.name ?? usual);
  const use = (chosen: SystemChoice | null) => (system = chosen);
</script>

<button
  type="button"
  class="button"
  title={name}
  aria-label={t("system.named", { system: name })}
  onclick={() => openDialog(CoordinateSystemDialog, { explanation, usual, use })}
>
  <span class="grow clipped">{name}</span><ChevronsUpDown size={14} aria-hidden="true" />
</button>

<style>
  .button {
    min-width: 0;
    padding: 0 8px;
    font-weight: 400;
  }
</style>
