<!-- Says, in the editor, that the selected annotation's words are not in the text. -->
<script lang="ts">
  import { t } from "../../kit/messages/t";
  import type { Selection } from "../../state/selection.svelte";
  import { isLostPassage } from "./passage";

  let { selection }: { selection: Selection } = $props();
</script>

{#if selection.view && isLostPassage(selection.view)}
  <p class="caution small">{t("text.passageNotFound")}</p>
{/if}
