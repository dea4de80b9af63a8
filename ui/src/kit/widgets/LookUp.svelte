<!-- A field that asks the backend as one types, over a list of the answers to choose from. -->
<script lang="ts" generics="Item">
  import Search from "@lucide/svelte/icons/search";
  import { type Snippet, untrack } from "svelte";
  import { asFailure } from "../api/call";
  import { t } from "../messages/t";

  interface Props {
    label: string;
    find: (typed: string) => Promise<Item[]>;
    choose: (item: Item) => unknown;
    row: Snippet<[Item]>;
    /** Under the answers: whose they are. */
    credit?: string;
    /** The list drops over what is below, and goes once something is chosen. */
    drops?: boolean;
    typed?: string;
  }
  let { label, find, choose, row, credit, drops = false, typed = $bindable("") }: Props = $props();

  const id = $props.id();
  let answer = $state.raw<{ items: Item[]; problem?: string } | null>(null);
  let active = $state(0);
  let hasFocus = $state(false);
  let latest: Promise<unknown> = Promise.resolve();

  const items = $derived(answer?.items ?? []);
  const isOpen = $derived(!drops || (hasFocus && answer !== null));
  const isListed = $derived(isOpen && items.length > 0);

  $effect(() => {
    const asked = typed.trim();
    if (!asked) return void (answer = null);
    let isWanted = true;
    latest = untrack(() => find(asked))
      .then((items) => ({ items }))
      .catch((error) => ({ items: [], problem: asFailure(error).message }))
      .then((found) => isWanted && ([answer, active] = [found, 0]));
    return () => (isWanted = false);
  });
  $effect(() => document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: "nearest" }));

  function take(item: Item | undefined) {
    if (item === undefined) return;
    if (drops) typed = "";
    choose(item);
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) active = (active + step + items.length) % items.length || 0;
    // A quick typist's Enter is meant for the answer to the last letter, which may not be here yet.
    else if (event.key === "Enter") void latest.then(() => take(items[active]));
    else if (event.key === "Escape" && drops && typed) typed = "";
    else return;
    event.preventDefault();
  }
</script>

<div class={["look-up", { drops }]}>
  <Search size={14} aria-hidden="true" />
  <input
    class="input"
    role="combobox"
    aria-label={label}
    aria-expanded={isListed}
    aria-controls={id}
    aria-activedescendant={isListed ? `${id}-${active}` : undefined}
    placeholder={label}
    autocomplete="off"
    spellcheck="false"
    bind:value={typed}
    onfocus={() => (hasFocus = true)}
    onblur={() => (hasFocus = false)}
    {onkeydown}
  />
  <!-- The focus stays in the field, so that the list is still there for the click. -->
  <div
    class={["answers", { floating: drops }]}
    role="presentation"
    hidden={!isOpen}
    onmousedown={(event) => event.preventDefault()}
  >
    <ul {id} role="listbox" aria-label={label} hidden={!isListed}>
      {#each items as item, index (item)}
        <!-- svelte-ignore a11y_click_events_have_key_events (the field takes the keys) -->
        <li
          id="{id}-{index}"
          class="line"
          role="option"
          aria-selected={index === active}
          onclick={() => take(item)}
        >
          {@render row(item)}
        </li>
      {/each}
    </ul>
    {#if answer?.problem}<p class="problem" role="alert">{answer.problem}</p>
    {:else if answer && items.length === 0}<p class="soft">{t("search.nothing")}</p>
    {:else if credit && answer}<p class="soft credit">{credit}</p>{/if}
  </div>
</div>

<style>
  .look-up {
    position: relative;
  }
  .look-up > :global(svg) {
    position: absolute;
    top: 8px;
    left: 9px;
    color: var(--text-soft);
  }
  input {
    padding-left: 29px;
    text-overflow: ellipsis;
  }
  .answers {
    height: 260px;
    margin-top: 6px;
  }
  ul {
    max-height: 232px;
    overflow: hidden auto;
  }
  li {
    min-height: 29px;
    padding: 3px 8px;
    border-radius: var(--radius);
  }
  li:hover {
    background: var(--hover);
  }
  li[aria-selected="true"] {
    background: var(--accent-soft);
  }
  p {
    padding: 6px 8px;
  }
  .credit {
    padding-block: 4px 2px;
    font-size: 11px;
  }
  .drops > :global(svg) {
    top: 12px;
    left: 11px;
  }
  .drops input {
    height: 38px;
    padding-left: 32px;
    border-color: var(--line);
    border-radius: var(--radius-large);
    background: var(--raised);
    box-shadow: var(--shadow);
  }
  .drops .answers {
    position: absolute;
    z-index: 2;
    width: max(100%, 320px);
    height: auto;
    padding: 4px;
  }
</style>
