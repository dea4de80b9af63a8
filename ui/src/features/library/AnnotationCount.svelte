<!-- How many annotations a page or a folder has, if any. -->
<script lang="ts">
  import { t } from "../../kit/messages/t";

  let { count }: { count: number } = $props();
</script>

{#if count > 0}
  <span class="count" title={t("annotations.count", { count })}>{t("number", { count })}</span>
{/if}
