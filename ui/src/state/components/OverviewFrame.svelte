<!-- Covers the page with a view of a whole folder, under the folder's path. -->
<script lang="ts">
  import ChevronRight from "@lucide/svelte/icons/chevron-right";
  import X from "@lucide/svelte/icons/x";
  import { onMount, type Snippet, tick } from "svelte";
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import { t } from "../../kit/messages/t";
  import Notices from "../../kit/notices/Notices.svelte";
  import { hasAltGraph } from "../../kit/widgets/altGraph";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { overview } from "../overview.svelte";
  import { usePane } from "../panes.svelte";
  import { TOP, tree } from "../tree.svelte";

  let { label, count, children }: { label: string; count: string; children: Snippet } = $props();

  const pane = usePane();
  const path = $derived([TOP, ...tree.lineage(overview.folder).map(({ key }) => key)]);
  let frame: HTMLElement;

  onMount(() => frame.querySelector<HTMLElement>("[role=listbox], [role=grid]")?.focus());

  async function close() {
    overview.view = null;
    tree.select([]);
    await tick();
    pane.focus();
  }

  /** The page underneath must not take keys that are meant for what covers it. */
  function onkeydown(event: KeyboardEvent) {
    if (event.key === "Escape" && !event.defaultPrevented) void close();
    const isCommand = (event.ctrlKey || event.metaKey) && !hasAltGraph(event);
    if (!isCommand && !["F2", "?"].includes(event.key)) event.stopPropagation();
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions (keys bubble up from the list) -->
<section
  bind:this={frame}
  class={["overview", { beside: overview.describing }]}
  aria-label={label}
  {onkeydown}
>
  <header class="bar">
    <ActionButton id="toggleLibrary" plain />
    <h1 class="line path">
      {#each path as key, index (key)}
        {#if index > 0}<span class="soft line">
            <ChevronRight size={13} aria-hidden="true" />
          </span>{/if}
        <button
          class={["clipped", { soft: key !== overview.folder }]}
          dir="auto"
          onclick={() => {
            overview.folder = key;
            tree.select(key === TOP ? [] : [key]);
          }}
        >
          {tree.nameOf(key)}
        </button>
      {/each}
    </h1>
    <span class="soft small grow clipped" role="status">{count}</span>
    <ActionButton id="lightTable" />
    <ActionButton id="descriptionTable" />
    <ActionButton id="describe" />
    <ActionButton id="undo" />
    <ActionButton id="redo" />
    <IconButton icon={X} label={t("overview.close")} onclick={close} />
  </header>
  {@render children()}
  <Notices />
</section>

<style>
  .overview {
    --notices-above: -46px;
    position: absolute;
    inset: 0;
    z-index: 5;
    display: flex;
    flex-direction: column;
    background: var(--panel);
  }
  .beside {
    right: var(--description-width);
  }
  /* Unseen, what lies underneath is also out of the way of Tab, and keeps its size. */
  :global(:has(> .overview) > :not(.overview, .description)) {
    visibility: hidden;
  }
  header {
    border-bottom: 1px solid var(--line);
  }
  .path {
    gap: 0;
    min-width: 0;
    margin-right: 6px;
  }
  .path button {
    padding: 4px 5px;
  }
  .path button:hover {
    background: var(--hover);
  }
  .path .soft {
    flex-shrink: 8;
    font-weight: 400;
  }
</style>
