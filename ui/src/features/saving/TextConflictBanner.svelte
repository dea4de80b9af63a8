<!-- Shows a typed text beside the one that was stored meanwhile, and asks which to keep. -->
<script lang="ts">
  import { t } from "../../kit/messages/t";
  import Banner from "../../kit/widgets/Banner.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import type { TextConflict } from "../../state/textConflict";

  let { conflict, mine }: { conflict: TextConflict; mine: string } = $props();

  const versions = $derived([
    { label: t("conflicts.mine"), text: mine },
    { label: t("textConflict.theirs"), text: conflict.theirs },
  ]);
  const choices = $derived(
    mine && conflict.theirs ? (["mine", "theirs", "both"] as const) : (["mine", "theirs"] as const),
  );
</script>

<Banner severe title={t("textConflict.title")} message={conflict.message}>
  <div class="versions">
    {#each versions as { label, text }, index (index)}
      <Field {label}>
        <textarea
          class="input"
          rows="3"
          readonly
          dir="auto"
          placeholder={t("conflicts.deleted")}
          value={text}></textarea>
      </Field>
    {/each}
  </div>
  {#each choices as choice (choice)}
    <button class="button" onclick={() => conflict.keep(choice)}>
      {t(`conflicts.keep.${choice}`)}
    </button>
  {/each}
</Banner>

<style>
  .versions {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 8px;
    width: 100%;
  }
</style>
