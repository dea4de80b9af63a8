<!-- Asks before something is done. -->
<script lang="ts">
  import Dialog from "./Dialog.svelte";
  import type { Closable } from "./openDialog";

  interface Props {
    title: string;
    message: string;
    label: string;
    run: () => unknown;
  }
  let { title, message, label, run, close }: Props & Closable = $props();
</script>

<Dialog {title} {close} submit={{ label, run }}>
  <p class="selectable">{message}</p>
</Dialog>
