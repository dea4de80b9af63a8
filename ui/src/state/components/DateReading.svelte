<!-- Says how a typed date is understood, where that is not plain from it. -->
<script lang="ts">
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";

  let { text }: { text: string } = $props();
</script>

{#if text}
  {#await call("date_meaning", { text }) then meaning}
    {#if meaning?.edtf !== text}
      <p class="soft small">
        {meaning ? t("description.sortedAs", { date: meaning.edtf }) : t("description.notADate")}
      </p>
    {/if}
  {/await}
{/if}
