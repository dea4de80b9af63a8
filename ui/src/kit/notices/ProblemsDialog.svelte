<!-- The problems and remarks of work that has ended. -->
<script lang="ts">
  import type { Problem } from "../api/bindings";
  import Dialog from "../widgets/Dialog.svelte";
  import type { Closable } from "../widgets/openDialog";
  import ProblemList from "./ProblemList.svelte";

  interface Props {
    title: string;
    problems: Problem[];
    remarks: Problem[];
  }
  let { title, problems, remarks, close }: Props & Closable = $props();
</script>

<Dialog {title} {close} width={540}>
  {#if problems.length > 0}<ProblemList {problems} />{/if}
  {#if remarks.length > 0}<ProblemList kind="remarks" problems={remarks} />{/if}
</Dialog>
