<!-- A banner for each cause that has kept changes from being saved, with its own way out. -->
<script lang="ts">
  import { asFailure } from "../../kit/api/call";
  import { textOfHtml } from "../../kit/html/textOfHtml";
  import { t } from "../../kit/messages/t";
  import Banner from "../../kit/widgets/Banner.svelte";
  import { type Draft, type FailedWrite, saveQueue } from "../../state/saveQueue";
  import { TextConflict } from "../../state/textConflict";
  import TextConflictBanner from "./TextConflictBanner.svelte";

  const readable = (draft?: Draft) =>
    draft?.isHtml ? textOfHtml(draft.text) : (draft?.text ?? "");

  const byCause = $derived.by(() => {
    const groups = new Map<string, FailedWrite[]>();
    for (const failure of saveQueue.failures) {
      if (failure.error instanceof TextConflict) continue;
      const { message } = asFailure(failure.error);
      groups.set(message, [...(groups.get(message) ?? []), failure]);
    }
    return groups;
  });
</script>

<div class="unsaved" aria-busy={saveQueue.failures.length > 0 && saveQueue.busy}>
  {#each saveQueue.failures as { key, error, draft } (key)}
    {#if error instanceof TextConflict}
      <TextConflictBanner conflict={error} mine={readable(draft)} />
    {/if}
  {/each}
  {#each byCause as [message, failures] (message)}
    {const keys = $derived(failures.map(({ key }) => key))}
    {const texts = $derived(failures.flatMap(({ draft }) => readable(draft) || []))}
    <Banner severe title={t("unsaved.title", { count: keys.length })} {message}>
      {#if texts.length > 0}
        <!-- Its page or its annotation may be gone, so the text is here to be copied. -->
        <textarea
          class="input"
          rows="2"
          readonly
          dir="auto"
          aria-label={t("unsaved.text")}
          value={texts.join("\n\n")}></textarea>
      {/if}
      <button class="button" onclick={() => saveQueue.retry(keys)}>{t("retry")}</button>
      <button class="button danger" onclick={() => saveQueue.discard(keys)}>
        {t("unsaved.discard", { count: keys.length })}
      </button>
    </Banner>
  {/each}
</div>

<style>
  .unsaved {
    flex: none;
    max-height: 55%;
    overflow: hidden auto;
  }
</style>
