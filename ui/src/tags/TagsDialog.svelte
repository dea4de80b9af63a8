<script lang="ts">
  import Tags from "@lucide/svelte/icons/tags";
  import { saveQueue } from "../annotations/saveQueue";
  import type { TagView } from "../api/bindings";
  import { call } from "../api/call";
  import { t } from "../i18n/t";
  import { Attempt } from "../widgets/attempt.svelte";
  import Dialog from "../widgets/Dialog.svelte";
  import EmptyState from "../widgets/EmptyState.svelte";
  import Field from "../widgets/Field.svelte";
  import { onEnter } from "../widgets/onEnter";
  import type { Closable } from "../widgets/openDialog";
  import VirtualList from "../widgets/VirtualList.svelte";
  import { colourOf, TAG_COLOURS, tagColours } from "./colours.svelte";
  import TagDots from "./TagDots.svelte";

  let { close }: Closable = $props();

  const attempt = new Attempt();
  let tags = $state.raw<TagView[] | null>(null);
  let chosen = $state("");
  const active = $derived(Math.max(0, tags?.findIndex(({ tag }) => tag === chosen) ?? 0));
  const current = $derived(tags?.[active]?.tag ?? "");
  let name = $derived(current);
  const merges = $derived(name.trim() !== current && tags?.some(({ tag }) => tag === name.trim()));

  function change(work: () => Promise<unknown>) {
    return attempt.run(async () => {
      await saveQueue.run(work);
      [tags] = await Promise.all([call("all_tags", {}), tagColours.refresh()]);
    });
  }
  void change(async () => {});

  async function rename() {
    const [from, to] = [current, name.trim()];
    if (to && to !== from && (await change(() => call("rename_tag", { from, to })))) chosen = to;
  }

  const paint = (colour: string | null) =>
    change(() => call("colour_tag", { tag: current, colour }));
</script>

<Dialog title={t("editor.tags")} {close} {attempt} width={620}>
  <div class="halves">
    {#if tags?.length}
      <VirtualList
        label={t("editor.tags")}
        items={tags}
        keyOf={({ tag }) => tag}
        heightOf={() => 30}
        {active}
        onselect={({ tag }) => (chosen = tag)}
      >
        {#snippet row({ tag, count })}
          <span class="grow line"><TagDots tags={[tag]} /></span>
          <span class="soft small">{t("number", { count })}</span>
        {/snippet}
      </VirtualList>
      <div class="stack grow">
        <Field label={t("remote.name")} hint={t("tags.renameHint")}>
          <input class="input" dir="auto" bind:value={name} onkeydown={onEnter(rename)} />
        </Field>
        <button
          type="button"
          class="button"
          disabled={!name.trim() || name.trim() === current}
          onclick={rename}
        >
          {t(merges ? "tags.merge" : "tags.rename")}
        </button>
        <div class="field" role="group" aria-label={t("tags.colour")}>
          <span>{t("tags.colour")}</span>
          <div class="line wrapping">
            {#each TAG_COLOURS as colour, index (colour)}
              <button
                type="button"
                class="swatch"
                aria-label={t("tags.swatch", { number: index + 1 })}
                aria-pressed={colourOf(current) === colour}
                style:background={colour}
                onclick={() => paint(colour)}
              ></button>
            {/each}
          </div>
        </div>
      </div>
    {:else if tags}
      <EmptyState icon={Tags} title={t("tags.none")} hint={t("tags.noneHint")} />
    {/if}
  </div>
</Dialog>

<style>
  .halves {
    display: flex;
    gap: 14px;
    height: 300px;
    margin-left: -12px;
  }
  .swatch {
    width: 24px;
    height: 24px;
    border-radius: 50%;
    outline-offset: 4px;
  }
  .swatch[aria-pressed="true"] {
    box-shadow:
      0 0 0 2px var(--panel),
      0 0 0 4px var(--text);
  }
</style>
