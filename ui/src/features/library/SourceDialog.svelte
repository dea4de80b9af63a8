<!-- A source's description, rights and table of contents. -->
<script lang="ts">
  import type { ActionId } from "../../kit/actions/action";
  import type { ContentsEntry, SourceDetails, SourceView } from "../../kit/api/bindings";
  import { openLink } from "../../kit/html/openLink";
  import SanitisedHtml from "../../kit/html/SanitisedHtml.svelte";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { library } from "../../state/library.svelte";
  import { openCanvas } from "../../state/navigation";
  import type { Pane } from "../../state/pane.svelte";
  import { tree } from "../../state/tree.svelte";

  let {
    pane,
    source,
    details,
    close,
  }: { pane: Pane; source: SourceView; details: SourceDetails } & Closable = $props();

  function go(canvas: number) {
    close();
    openCanvas(pane, canvas).catch(notices.fail);
  }

  function instead(id: ActionId) {
    const [target, own] = [pane, source.key];
    close();
    // The action is about this source, and not about the page that is open.
    const entry = [...tree.entries.values()].find((one) => one.source === own);
    if (entry) tree.select([entry.key]);
    target.actions.perform(id);
  }
</script>

{#snippet contents(entries: ContentsEntry[])}
  <ul>
    {#each entries as { label, canvas, children }, index (index)}
      <li dir="auto">
        {#if canvas === null}{label}{:else}
          <button type="button" class="link" onclick={() => go(canvas)}>{label}</button>
        {/if}
        {#if children.length > 0}{@render contents(children)}{/if}
      </li>
    {/each}
  </ul>
{/snippet}

<Dialog title={library.nameOf(source.label)} {close} width={600}>
  {#if details.summary}<SanitisedHtml html={details.summary} />{/if}
  {#if details.contents.length > 0}
    <nav aria-label={t("source.contents")}>
      <h3>{t("source.contents")}</h3>
      {@render contents(details.contents)}
    </nav>
  {/if}
  <dl class="selectable">
    {#each details.metadata as { label, value }, index (index)}
      <dt dir="auto">{label}</dt>
      <dd><SanitisedHtml html={value} /></dd>
    {/each}
    {#if details.attribution}
      <dt>{t("source.attribution")}</dt>
      <dd><SanitisedHtml html={details.attribution} /></dd>
    {/if}
    {#if details.rights}
      {const rights = $derived(details.rights)}
      <dt>{t("source.rights")}</dt>
      <dd>
        {#if /^https?:/.test(rights)}
          <button type="button" class="link" onclick={() => openLink(rights)}>{rights}</button>
        {:else}{rights}{/if}
      </dd>
    {/if}
    {#if source.location}<dt>{t(`source.${source.kind}`)}</dt>
      <dd>{source.location}</dd>{/if}
    {#if source.canvases > 0}
      <dt>{t("source.extent")}</dt>
      <dd>{t(details.rightToLeft ? "source.rightToLeft" : "pages", { count: source.canvases })}</dd>
    {/if}
  </dl>
  {#snippet buttons()}
    {#if pane.actions.isEnabled("keepOffline")}
      <button type="button" class="button" onclick={() => instead("keepOffline")}>
        {t("action.keepOffline")}
      </button>
    {/if}
    <button type="button" class="button danger" onclick={() => instead("removeSource")}>
      {t("action.removeSource")}
    </button>
  {/snippet}
</Dialog>

<style>
  dl {
    display: grid;
    grid-template-columns: fit-content(32%) 1fr;
    gap: 6px 18px;
  }
  dt {
    color: var(--text-soft);
  }
  li {
    margin-top: 3px;
  }
  li ul {
    padding-inline-start: 16px;
  }
</style>
