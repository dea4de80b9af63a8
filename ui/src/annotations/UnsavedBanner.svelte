<script lang="ts">
  import { t } from "../i18n/t";
  import Banner from "../widgets/Banner.svelte";
  import { saving } from "./saving.svelte";
</script>

{#if saving.failure}
  <Banner severe title={t("unsaved.title")} message={saving.failure.message}>
    {#if saving.unsavedTexts.length > 0}
      <!-- Its page or its annotation may be gone, so the text is here to be copied. -->
      <textarea
        class="input"
        rows="2"
        readonly
        dir="auto"
        aria-label={t("unsaved.text")}
        value={saving.unsavedTexts.join("\n\n")}></textarea>
    {/if}
    <button class="button" onclick={() => saving.flush()}>{t("retry")}</button>
    <button class="button danger" onclick={() => saving.discard()}>{t("unsaved.discard")}</button>
  </Banner>
{/if}
