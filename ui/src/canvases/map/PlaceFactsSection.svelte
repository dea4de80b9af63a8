<!-- Where an annotation off the world map lies: by its placed scan, or by a place that it was given. -->
<script lang="ts">
  import Earth from "@lucide/svelte/icons/earth";
  import MapPin from "@lucide/svelte/icons/map-pin";
  import X from "@lucide/svelte/icons/x";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { usePane } from "../../state/panes.svelte";
  import type { Selection } from "../../state/selection.svelte";
  import { formatPlace, formatSize } from "./measures";
  import { showOnWorld } from "./openWorld";
  import { placeFactsOf } from "./placeFacts.svelte";
  import { boundsOfPlace, middleOfPlace } from "./places";

  let { selection }: { selection: Selection } = $props();

  const pane = usePane();
  const known = placeFactsOf(pane);
  const facts = $derived(selection.view?.scope.kind === "place" ? null : known.of(selection));

  $effect(() => known.follow(selection));
</script>

{#if facts?.given}
  {const { wkt } = $derived(facts.given)}
  {const coordinates = $derived(formatPlace(middleOfPlace(wkt)))}
  <div class="line given" role="group" aria-label={t("place.label")}>
    <MapPin size={14} aria-hidden="true" />
    <button
      class="grow"
      title={t("action.givePlace")}
      onclick={() => pane.actions.perform("givePlace")}
    >
      {#if facts.givenName}<bdi class="clipped">{facts.givenName}</bdi>{/if}
      <span class="soft small clipped">{coordinates}</span>
    </button>
    <IconButton
      small
      icon={Earth}
      label={t("place.show")}
      onclick={() => showOnWorld(pane, boundsOfPlace(wkt)).catch(notices.fail)}
    />
    <IconButton
      small
      icon={X}
      label={t("editor.remove", { body: facts.givenName ?? coordinates })}
      onclick={() => selection.givePlace(null).catch(notices.fail)}
    />
  </div>
{/if}
{#if facts?.onSheet}
  <details class="small">
    <summary class="soft">
      {[t("place.onSheet"), facts.centre && formatPlace(facts.centre), formatSize(facts.onSheet)]
        .filter(Boolean)
        .join(" · ")}
    </summary>
    <textarea
      class="input code"
      rows="3"
      readonly
      aria-label={t("place.onSheet")}
      value={facts.onSheet.wkt}></textarea>
  </details>
{/if}

<style>
  .given {
    gap: 2px;
    color: var(--text-soft);
  }
  .grow {
    display: grid;
    padding: 2px 6px;
    color: var(--text);
    line-height: 1.3;
  }
  .grow:hover {
    background: var(--hover);
  }
</style>
