<script lang="ts">
  import { t } from "../i18n/t";
  import Choices from "../widgets/Choices.svelte";
  import { picture } from "./picture.svelte";
</script>

{#if picture.choices.length > 0}
  <div class="floating stack">
    {#each picture.choices as choice (choice)}
      <Choices
        legend={t("picture.choice")}
        options={picture.alternatives(choice).map((value, index) => ({
          value,
          label: value.label ?? t("picture.alternative", { number: index + 1 }),
        }))}
        bind:chosen={() => picture.chosen(choice), (layer) => picture.choose(layer)}
      />
    {/each}
  </div>
{/if}

<style>
  div {
    position: absolute;
    top: 10px;
    right: 10px;
    max-width: 220px;
    max-height: 50%;
    padding: 8px 12px;
    overflow: hidden auto;
  }
</style>
