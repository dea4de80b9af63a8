<!-- Renames, merges, colours and deletes the project's tags, and puts them on number keys. -->
<script lang="ts">
  import Tags from "@lucide/svelte/icons/tags";
  import KeyCaps from "../../kit/actions/KeyCaps.svelte";
  import type { TagView } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import ConfirmDialog from "../../kit/widgets/ConfirmDialog.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import { onEnter } from "../../kit/widgets/onEnter";
  import { type Closable, openDialog } from "../../kit/widgets/openDialog";
  import Segments from "../../kit/widgets/Segments.svelte";
  import VirtualList from "../../kit/widgets/VirtualList.svelte";
  import TagDots from "../../state/components/TagDots.svelte";
  import { saveQueue } from "../../state/saveQueue";
  import { colourOf, TAG_COLOURS, tagColours } from "../../state/tagColours.svelte";
  import { DIGITS, tagKeys } from "./tagKeys.svelte";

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
      tagColours.keepOnly(tags.map(({ tag }) => tag));
    });
  }
  void change(async () => {});

  async function rename() {
    const [from, to] = [current, name.trim()];
    const key = tagKeys.keyOf(to) ?? tagKeys.keyOf(from);
    async function work() {
      await call("rename_tag", { from, to });
      await tagKeys.assign(from, null);
      await tagKeys.assign(to, key);
    }
    if (to && to !== from && (await change(work))) chosen = to;
  }

  function remove() {
    const tag = current;
    return openDialog(ConfirmDialog, {
      title: t("tags.deleteTitle", { tag }),
      message: t("tags.deleteMessage", { count: tags?.[active]?.count ?? 0 }),
      label: t("tags.deleteSubmit"),
      run: () => change(() => call("delete_tag", { tag }).then(() => tagKeys.assign(tag, null))),
    });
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
          {const key = $derived(tagKeys.keyOf(tag))}
          <span class="grow line"><TagDots tags={[tag]} /></span>
          {#if key}<KeyCaps shortcut={key} />{/if}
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
        <div class="field">
          <span>{t("tags.key")}</span>
          <Segments
            label={t("tags.key")}
            options={[null, ...DIGITS].map((value) => ({ value, label: value ?? t("tags.noKey") }))}
            bind:chosen={
              () => tagKeys.keyOf(current), (key) => attempt.run(() => tagKeys.assign(current, key))
            }
          />
          <span class="soft small">{t("tags.keyHint")}</span>
        </div>
        <button type="button" class="button danger" onclick={remove}>{t("tags.delete")}</button>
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
    height: 360px;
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
