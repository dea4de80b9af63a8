<!-- A field that grows with its text, offers values as one types, and hands its text over when it is left. -->
<script lang="ts">
  import { onDestroy, onMount, untrack } from "svelte";
  import type { HTMLTextareaAttributes } from "svelte/elements";

  interface Props extends Omit<HTMLTextareaAttributes, "value" | "onkeydown"> {
    value: string;
    suggest?: (typed: string) => Promise<string[]>;
    /** The text stays in the field unless this resolves to true. */
    commit: (text: string) => Promise<boolean>;
    /** After Enter, and after Escape has put the stored text back. */
    onend?: (key: "Enter" | "Escape") => void;
    /** Registers the way to commit before the project closes. */
    beforeClosing?: (submit: () => void) => () => void;
    /** Stands in the field at first, with the cursor after it. */
    initial?: string;
  }
  let { value, suggest, commit, onend, beforeClosing, initial, ...rest }: Props = $props();

  const id = $props.id();
  // Props cannot be read once the field is being taken off the screen.
  const handOver = untrack(() => commit);
  let field: HTMLTextAreaElement;
  let typed = $state<string | null>(untrack(() => initial) ?? null);
  let unsent = untrack(() => initial) ?? null;
  let offers = $state.raw<string[]>([]);
  let active = $state(-1);
  const text = $derived(typed ?? value);

  async function submit(): Promise<boolean> {
    const sent = unsent;
    unsent = null;
    if (sent === null) return true;
    const isStored = await handOver(sent);
    if (!isStored) unsent ??= sent;
    else if (unsent === null) typed = null;
    return isStored;
  }

  async function offer(typedSoFar: string) {
    const all = (await suggest?.(typedSoFar)) ?? [];
    if (unsent !== typedSoFar) return;
    offers = all.filter((one) => one !== typedSoFar);
    active = -1;
  }

  function take(chosen: string) {
    typed = unsent = chosen;
    offers = [];
  }

  function oninput() {
    typed = unsent = field.value;
    // Without offers one can still type, so a failure here needs no word.
    offer(field.value).catch(() => (offers = []));
  }

  async function onkeydown(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const chosen = offers[active];
    if (step && offers.length > 0) {
      event.preventDefault();
      active = (Math.max(active, -step) + step + offers.length) % offers.length;
    } else if (event.key === "Escape") {
      event.preventDefault();
      if (offers.length > 0) return void (offers = []);
      typed = unsent = null;
      onend?.("Escape");
    } else if (event.key === "Tab" && chosen !== undefined) take(chosen);
    else if (event.key === "Enter" && !event.shiftKey && !event.isComposing) {
      event.preventDefault();
      if (chosen !== undefined) take(chosen);
      offers = [];
      if (await submit()) onend?.("Enter");
    }
  }

  onMount(() => {
    if (initial !== undefined) field.focus();
    return beforeClosing?.(() => void submit());
  });
  onDestroy(() => void submit());
</script>

<div class="completing" data-text={text || rest.placeholder || ""}>
  <textarea
    bind:this={field}
    class="input"
    rows="1"
    dir="auto"
    aria-autocomplete={suggest && "list"}
    aria-controls={offers.length > 0 ? id : undefined}
    aria-activedescendant={offers.length > 0 && active >= 0 ? `${id}-${active}` : undefined}
    value={text}
    {oninput}
    {onkeydown}
    onblur={() => {
      offers = [];
      void submit();
    }}
    {...rest}></textarea>
  {#if offers.length > 0}
    <ul {id} class="floating" role="listbox" aria-label={rest["aria-label"]}>
      {#each offers as one, index (one)}
        <li
          id="{id}-{index}"
          class="clipped"
          role="option"
          dir="auto"
          aria-selected={index === active}
          onpointerdown={(event) => {
            event.preventDefault();
            take(one);
            void submit();
          }}
        >
          {one}
        </li>
      {/each}
    </ul>
  {/if}
</div>

<style>
  .completing {
    position: relative;
    min-width: 0;
  }
  /* An unseen copy of the text gives the field its height. */
  .completing::after {
    content: attr(data-text) " ";
    display: block;
    min-height: 30px;
    max-height: 180px;
    padding: 6px 9px;
    box-sizing: border-box;
    overflow: hidden;
    overflow-wrap: anywhere;
    white-space: pre-wrap;
    visibility: hidden;
  }
  textarea {
    position: absolute;
    inset: 0;
    height: 100%;
    overflow: hidden auto;
  }
  ul {
    position: absolute;
    inset: calc(100% + 2px) 0 auto;
    z-index: 6;
    padding: 4px;
  }
  li {
    padding: 4px 8px;
    border-radius: var(--radius);
  }
  li:hover {
    background: var(--hover);
  }
  li[aria-selected="true"] {
    background: var(--accent-soft);
  }
</style>
