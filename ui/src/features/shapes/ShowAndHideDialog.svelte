<!-- Shows and hides annotations by their tags and their authors. -->
<script lang="ts">
  import type { AnnotationView } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import Checkbox from "../../kit/widgets/Checkbox.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import type { Pane } from "../../state/pane.svelte";
  import { authorOf, shapeDisplay, tagsOf } from "../../state/shapeDisplay.svelte";
  import { colourOf } from "../../state/tagColours.svelte";

  let { pane, close }: { pane: Pane } & Closable = $props();

  const COLUMNS = [
    { list: "hiddenTags", title: "editor.tags", none: "display.noTag", namesOf: tagsOf },
    {
      list: "hiddenAuthors",
      title: "filter.author",
      none: "display.noAuthor",
      namesOf: (view: AnnotationView) => [authorOf(view)],
    },
  ] as const;

  /** Commonest first. */
  function counted(names: string[]): [name: string, count: number][] {
    const counts: Record<string, number> = Object.create(null);
    for (const name of names) counts[name] = (counts[name] ?? 0) + 1;
    return Object.entries(counts).sort((a, b) => b[1] - a[1]);
  }
</script>

<Dialog title={t("display.title")} {close} width={520}>
  <div class="columns">
    {#each COLUMNS as { list, title, none, namesOf } (list)}
      <div class="field" role="group" aria-label={t(title)}>
        <span>{t(title)}</span>
        {#each counted(pane.annotations.flatMap(namesOf)) as [name, count] (name)}
          <div class="line">
            <div class="grow">
              <Checkbox
                label={name || t(none)}
                bind:checked={
                  () => !shapeDisplay.has(list, name),
                  (shown) => shapeDisplay.set(list, [name], !shown)
                }
              />
            </div>
            {#if list === "hiddenTags"}<span
                class="dot"
                style:background={colourOf(name || undefined)}
              ></span>{/if}
            <span class="count">{t("number", { count })}</span>
          </div>
        {/each}
      </div>
    {/each}
  </div>
  <p class="soft small">{t("display.hint")}</p>
  {#snippet buttons()}
    <button type="button" class="button" onclick={() => shapeDisplay.showAll()}>
      {t("display.showAll")}
    </button>
  {/snippet}
</Dialog>

<style>
  .columns {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 32px;
  }
</style>
