<!-- A list of what was skipped or left out, and why. -->
<script lang="ts">
  import type { Problem } from "../api/bindings";
  import { t } from "../messages/t";

  let { problems, kind = "problems" }: { problems: Problem[]; kind?: "problems" | "remarks" } =
    $props();

  const STEP = 100;
  let shown = $state(STEP);
</script>

<section>
  <h3 class={kind}>{t(`report.${kind}`, { count: problems.length })}</h3>
  <ul class="ruled selectable">
    {#each problems.slice(0, shown) as problem (problem)}
      <li>
        <p class="place">{problem.place}</p>
        <p class="soft">{problem.cause}</p>
      </li>
    {/each}
  </ul>
  {#if shown < problems.length}
    <button type="button" class="button" onclick={() => (shown += STEP)}>{t("report.more")}</button>
  {/if}
</section>

<style>
  .problems {
    color: var(--warning);
  }
  .place {
    font-weight: 500;
  }
</style>
