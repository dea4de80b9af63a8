<!-- The changes to a page's text. The text can be put back as it was after any of them. -->
<script lang="ts">
  import type { TextVersionView } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { formatDate } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import VirtualList from "../../kit/widgets/VirtualList.svelte";
  import { saveQueue } from "../../state/saveQueue";

  let { canvas, versions, close }: { canvas: number; versions: TextVersionView[] } & Closable =
    $props();

  let active = $state(0);
  const chosen = $derived(versions[active]);

  const run = () =>
    chosen && saveQueue.run(() => call("restore_text", { canvas, version: chosen.version }));
</script>

{#snippet side(title: string, lines: string[])}
  {#if lines.length > 0}
    <div>
      <h3 class="soft small">{title}</h3>
      {#each lines as line, index (index)}<p class="text" dir="auto">{line}</p>{/each}
    </div>
  {/if}
{/snippet}

<Dialog
  title={t("pageText.historyTitle")}
  {close}
  width={700}
  submit={{ label: t("versions.restore"), run, disabled: active === 0 }}
>
  <div class="halves">
    <VirtualList
      label={t("versions.title")}
      items={versions}
      keyOf={({ version }) => version}
      heightOf={() => 46}
      {active}
      onselect={(one) => (active = versions.indexOf(one))}
    >
      {#snippet row({ kind, time, author, lines })}
        <div class="grow">
          <p class="clipped">{formatDate(time)}</p>
          <p class="soft small clipped">
            {[t(`change.${kind}`), t("pageText.lines", { count: lines }), author]
              .filter(Boolean)
              .join(" · ")}
          </p>
        </div>
      {/snippet}
    </VirtualList>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (long lines are scrolled by keyboard) -->
    <div class="floating stack selectable" tabindex="0">
      {#if chosen}
        {const more = $derived(chosen.lines - Math.max(chosen.before.length, chosen.after.length))}
        {@render side(t("pageText.before"), chosen.before)}
        {@render side(t("pageText.after"), chosen.after)}
        {#if more > 0}<p class="soft small">{t("pageText.moreLines", { count: more })}</p>{/if}
      {/if}
    </div>
  </div>
  <p class="soft small">{t("pageText.restoreHint")}</p>
</Dialog>

<style>
  .halves {
    display: flex;
    gap: 8px;
    height: 320px;
    margin-left: -12px;
  }
  .floating {
    flex: 0 0 60%;
    padding: 14px;
    overflow: hidden auto;
  }
  .text {
    font: 14px / 1.5 var(--font-serif);
  }
</style>
