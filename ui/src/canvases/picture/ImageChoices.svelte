<!-- Chooses among a IIIF page's alternative images, such as natural light and X-ray. -->
<script lang="ts">
  import { t } from "../../kit/messages/t";
  import RadioGroup from "../../kit/widgets/RadioGroup.svelte";
  import { pictureLayersOf } from "../../stage/pictureLayers.svelte";
  import { usePane } from "../../state/panes.svelte";

  const pictureLayers = pictureLayersOf(usePane());
</script>

{#if pictureLayers.choices.length > 0}
  <div class="floating stack">
    {#each pictureLayers.choices as choice (choice)}
      <RadioGroup
        legend={t("picture.choice")}
        options={pictureLayers.alternatives(choice).map((value, index) => ({
          value,
          label: value.label ?? t("picture.alternative", { number: index + 1 }),
        }))}
        bind:chosen={() => pictureLayers.chosen(choice), (layer) => pictureLayers.choose(layer)}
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
