<!-- The editor's button that links the selected annotation to another. -->
<script lang="ts">
  import Plus from "@lucide/svelte/icons/plus";
  import { t } from "../../kit/messages/t";
  import { usePane } from "../../state/panes.svelte";
  import type { Selection } from "../../state/selection.svelte";

  let { selection }: { selection: Selection } = $props();

  const pane = usePane();
</script>

<button
  class="button quiet"
  title={t("action.relate")}
  disabled={!selection.view}
  onclick={() => pane.actions.perform("relate")}
>
  <Plus size={13} aria-hidden="true" />{t("relations.add")}
</button>
