<script lang="ts">
  import type { Problem } from "../api/bindings";
  import Dialog from "../widgets/Dialog.svelte";
  import type { Closable } from "../widgets/openDialog";
  import ProblemList from "./ProblemList.svelte";

  let { title, problems, close }: { title: string; problems: Problem[] } & Closable = $props();
</script>

<Dialog {title} {close} width={540}><ProblemList {problems} /></Dialog>
