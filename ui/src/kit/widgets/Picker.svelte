<!-- A modal field over a list that narrows as one types. -->
<script lang="ts" generics="Item">
  import { onMount, type Snippet } from "svelte";
  import { folded, matcher } from "../messages/format";
  import { t } from "../messages/t";
  import type { Closable } from "./openDialog";

  interface Props extends Closable {
    label: string;
    items: Item[];
    textOf: (item: Item) => string;
    /** Typed in full, this puts the item first, as its number does for a page. */
    keywordOf?: (item: Item) => string;
    pick: (item: Item) => void;
    row: Snippet<[Item]>;
  }
  let { label, items, textOf, keywordOf, pick, row, close }: Props = $props();

  const MOST_SHOWN = 100;
  const id = $props.id();
  let dialog: HTMLDialogElement;
  let query = $state("");
  let active = $state(0);

  const found = $derived.by(() => {
    const [matches, typed] = [matcher(query), folded(query.trim())];
    const named =
      keywordOf && typed ? items.filter((item) => folded(keywordOf(item)) === typed) : [];
    const others = items.filter((item) => matches(textOf(item)));
    return [...new Set([...named, ...others])].slice(0, MOST_SHOWN);
  });

  onMount(() => dialog.showModal());
  $effect(() => document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: "nearest" }));

  function choose(item: Item | undefined) {
    if (item === undefined) return;
    close();
    pick(item);
  }

  function onkeydown(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step && event.key !== "Enter") return;
    event.preventDefault();
    if (!step) choose(found[active]);
    else if (found.length > 0) active = (active + step + found.length) % found.length;
  }
</script>

<dialog
  bind:this={dialog}
  aria-label={label}
  onclose={close}
  onclick={(event) => event.target === dialog && close()}
>
  <input
    role="combobox"
    aria-label={label}
    aria-expanded="true"
    aria-controls={id}
    aria-activedescendant={found.length > 0 ? `${id}-${active}` : undefined}
    placeholder={label}
    autocomplete="off"
    spellcheck="false"
    bind:value={query}
    oninput={() => (active = 0)}
    {onkeydown}
  />
  <ul {id} role="listbox" aria-label={label} hidden={found.length === 0}>
    {#each found as item, index (item)}
      <!-- svelte-ignore a11y_click_events_have_key_events (the field takes the keys) -->
      <li
        id="{id}-{index}"
        class="line"
        role="option"
        aria-selected={index === active}
        onclick={() => choose(item)}
      >
        {@render row(item)}
      </li>
    {/each}
  </ul>
  {#if found.length === 0}<p class="soft">{t("search.nothing")}</p>{/if}
</dialog>

<style>
  dialog {
    width: 520px;
    margin-top: 12vh;
    background: var(--raised);
  }
  input {
    width: 100%;
    padding: 13px 16px;
    border: 0;
    border-bottom: 1px solid var(--line);
    outline: none;
    background: none;
    font-size: 14px;
  }
  ul {
    max-height: 50vh;
    padding: 6px;
    overflow: hidden auto;
  }
  li {
    height: 32px;
    padding: 0 10px;
    border-radius: var(--radius);
  }
  li:hover {
    background: var(--hover);
  }
  li[aria-selected="true"] {
    background: var(--accent-soft);
  }
  p {
    padding: 16px;
  }
</style>
