<!-- The editor's button that gives a place to an annotation that has none. -->
<script lang="ts">
  import Plus from "@lucide/svelte/icons/plus";
  import { t } from "../../kit/messages/t";
  import { usePane } from "../../state/panes.svelte";
  import type { Selection } from "../../state/selection.svelte";
  import { placeFactsOf } from "./placeFacts.svelte";

  let { selection }: { selection: Selection } = $props();

  const pane = usePane();
  const hasPlace = $derived(
    selection.view?.scope.kind === "place" || placeFactsOf(pane).of(selection)?.given,
  );
</script>

{#if !hasPlace && pane.actions.isEnabled("givePlace")}
  <button
    class="button quiet"
    aria-label={t("editor.add", { body: t("place.label") })}
    onclick={() => pane.actions.perform("givePlace")}
  >
    <Plus size={13} aria-hidden="true" />{t("place.label")}
  </button>
{/if}
