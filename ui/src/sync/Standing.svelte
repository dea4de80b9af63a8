<!-- How the selected annotation stands with the remotes, and what can be done about it. -->
<script lang="ts">
  import { perform } from "../actions/perform";
  import type { AnnotationView } from "../api/bindings";
  import { t } from "../i18n/t";
  import Remedies from "./Remedies.svelte";
  import { remotes } from "./remotes.svelte";
  import StateIcon from "./StateIcon.svelte";

  let { view }: { view: AnnotationView } = $props();

  const standing = $derived(remotes.standingOf(view));
</script>

{#if standing}
  {@const { state, refusal, editable, keptLocal } = standing}
  <div class="small" class:caution={state === "refused" || state === "conflict"}>
    <div class="line">
      <StateIcon {state} />
      <span class="grow">{t(editable ? `standing.${state}` : "standing.locked")}</span>
      {#if state === "conflict"}
        <button class="link" onclick={() => perform("conflicts")}>{t("vanished.review")}</button>
      {:else if state !== "refused"}
        <button class="link" onclick={() => perform("keepLocal")}>
          {t(keptLocal ? "standing.share" : "standing.keepLocal")}
        </button>
      {/if}
    </div>
    {#if state === "refused"}
      <p class="selectable">{refusal}</p>
      <Remedies id={view.id} />
    {/if}
  </div>
{/if}
