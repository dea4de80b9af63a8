<!-- The rights and required statements of the open page and its pictures, which IIIF says must be shown. -->
<script lang="ts">
  import type { Credit } from "../../kit/api/bindings";
  import { call, unlessNotFound } from "../../kit/api/call";
  import { openLink } from "../../kit/html/openLink";
  import SanitisedHtml from "../../kit/html/SanitisedHtml.svelte";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { usePane } from "../../state/panes.svelte";
  import { nameOfRights } from "./rights";

  const pane = usePane();
  const key = $derived(pane.canvas?.path === null ? pane.canvas.key : undefined);
  let credits = $state.raw<Credit[]>([]);

  $effect(() => {
    const canvas = key;
    credits = [];
    if (canvas === undefined) return;
    unlessNotFound(call("canvas_credits", { canvas })).then((found) => {
      if (canvas === key) credits = found ?? [];
    }, notices.fail);
  });
</script>

{#if credits.length > 0}
  <section class="soft small" aria-label={t("source.rights")}>
    {#each credits as { label, statement, rights }, index (index)}
      <div class="credit">
        {#if label}<span dir="auto">{label}:</span>{/if}
        {#if statement}<SanitisedHtml html={statement} />{/if}
        {#each rights as address, at (at)}
          {#if /^https?:/.test(address)}
            <button class="link" title={address} onclick={() => openLink(address)}>
              {nameOfRights(address)}
            </button>
          {:else}<span dir="auto">{address}</span>{/if}
        {/each}
      </div>
    {/each}
  </section>
{/if}

<style>
  section {
    flex: none;
    max-height: 72px;
    padding: 4px 14px;
    overflow: hidden auto;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
  .credit {
    display: flex;
    flex-wrap: wrap;
    gap: 0 6px;
    align-items: baseline;
  }
  .credit :global(.prose) {
    font: inherit;
  }
</style>
