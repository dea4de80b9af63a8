<!-- The selected annotation's fields: those that the project defines, and any others that it came with. -->
<script lang="ts">
  import type { Selection } from "../../state/selection.svelte";
  import FieldsForm from "./FieldsForm.svelte";

  let { selection }: { selection: Selection } = $props();

  const id = $derived(selection.parent ? undefined : selection.view?.id);
</script>

{#key id}
  {#if id}<FieldsForm {id} revision={selection.view?.revision} />{/if}
{/key}
