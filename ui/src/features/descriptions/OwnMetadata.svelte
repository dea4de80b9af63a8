<!-- What a page's file says of itself, and what a manifest does. Neither is edited. -->
<script lang="ts">
  import { call } from "../../kit/api/call";
  import SanitisedHtml from "../../kit/html/SanitisedHtml.svelte";
  import { t } from "../../kit/messages/t";
  import { library } from "../../state/library.svelte";
  import { tree } from "../../state/tree.svelte";

  let { node }: { node: number } = $props();

  const entry = $derived(tree.entries.get(node));
  const canvas = $derived(entry ? undefined : tree.pages.get(node)?.canvas);
  const file = $derived(canvas?.state === "ready" && canvas.path ? canvas.key : undefined);
  const source = $derived(library.source(entry?.source ?? canvas?.source));
  const manifest = $derived(
    source?.kind === "manifest" || source?.kind === "collection" ? source.key : undefined,
  );
</script>

{#if file !== undefined}
  {#await call("file_facts", { canvas: file }) then facts}
    {#if facts.length > 0}
      <details class="small" open>
        <summary class="soft">{t("description.ofFile")}</summary>
        <dl class="selectable">
          {#each facts as { standard, name, value }, index (index)}
            <dt class="soft">{standard} · {name}</dt>
            <dd dir="auto">{value}</dd>
          {/each}
        </dl>
      </details>
    {/if}
  {:catch}
    <p class="soft small">{t("description.fileUnread")}</p>
  {/await}
{/if}
{#if manifest !== undefined}
  {#await call("source_details", { key: manifest }) then { metadata }}
    {#if metadata.length > 0}
      <details class="small" open>
        <summary class="soft">{t("description.ofManifest")}</summary>
        <dl class="selectable">
          {#each metadata as { label, value }, index (index)}
            <dt class="soft" dir="auto">{label}</dt>
            <dd><SanitisedHtml html={value} /></dd>
          {/each}
        </dl>
      </details>
    {/if}
  {/await}
{/if}

<style>
  details {
    padding-top: 8px;
    border-top: 1px solid var(--line);
  }
  dd {
    margin-bottom: 5px;
  }
</style>
