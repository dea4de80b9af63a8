<!-- Where a line's text comes from: a file, a machine, or a person. -->
<script lang="ts">
  import Check from "@lucide/svelte/icons/check";
  import FileInput from "@lucide/svelte/icons/file-input";
  import ScanText from "@lucide/svelte/icons/scan-text";
  import type { LineState } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";

  let { state }: { state: LineState } = $props();

  const Glyph = $derived({ imported: FileInput, machine: ScanText, corrected: Check }[state]);
  const label = $derived(t(`lineState.${state}`));
</script>

<span class={state === "corrected" ? "good" : "soft"} role="img" aria-label={label} title={label}>
  <Glyph size={13} strokeWidth={state === "corrected" ? 2.4 : 1.5} aria-hidden="true" />
</span>

<style>
  span {
    display: flex;
    flex: none;
  }
  .soft {
    opacity: 0.6;
  }
</style>
