<!-- An annotation's tags, and a field that suggests tags in use and vocabulary terms. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import { onDestroy } from "svelte";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { byline, isTag } from "../../state/describe";
  import { saveQueue } from "../../state/saveQueue";
  import type { Selection } from "../../state/selection.svelte";
  import { colourOf } from "../../state/tagColours.svelte";

  let { selection }: { selection: Selection } = $props();

  /** A tag in use, or a term of a vocabulary, which has its IRI as `source`. */
  type Suggestion = { tag: string; count?: number; source?: string };

  const MOST_SUGGESTIONS = 6;
  const id = $props.id();
  let text = $state("");
  let focused = $state(false);
  /** All the tags were asked for, by the down arrow or a click, with nothing typed. */
  let browsing = $state(false);
  let known = $state.raw<Suggestion[]>([]);
  /** -1 stands for the text as typed. */
  let active = $state(-1);
  let list = $state<HTMLElement>();

  const tags = $derived(selection.view?.bodies.filter(isTag) ?? []);
  /** A plain tag does not stand in for a term with the same label, which also has an IRI. */
  const has = ({ tag, source }: Suggestion) =>
    tags.some((body) => body.value === tag && (!source || body.source === source));
  const suggestions = $derived(known.filter((one) => !has(one)).slice(0, MOST_SUGGESTIONS));
  const open = $derived(focused && (browsing || text !== "") && suggestions.length > 0);

  $effect(() => {
    if (!focused) return;
    const prefix = text.trim();
    Promise.all([call("tags", { prefix }), call("terms", { typed: prefix })]).then(
      ([used, terms]) => {
        if (prefix !== text.trim()) return;
        const plain = used.filter(({ tag }) => !terms.some(({ label }) => label === tag));
        known = [
          ...plain.slice(0, terms.length > 0 ? MOST_SUGGESTIONS / 2 : undefined),
          ...terms.map(({ label, iri }) => ({ tag: label, source: iri })),
        ];
      },
      notices.fail,
    );
  });
  $effect(() => list?.scrollIntoView({ block: "nearest" }));

  // A tag that was typed and not entered counts too, when the field is left or the window closed.
  const stopWatching = saveQueue.beforeClosing(() => add(text));
  onDestroy(() => {
    stopWatching();
    queueMicrotask(() => add(text));
  });

  function add(typed: string, source?: string) {
    const tag = typed.trim();
    text = "";
    active = -1;
    browsing = false;
    if (tag) selection.addTag(tag, source ?? known.find((one) => one.tag === tag)?.source);
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      browsing = true;
      active = Math.max(-1, Math.min(suggestions.length - 1, active + step));
    } else if (event.key === "Enter" && !event.ctrlKey && !event.metaKey) {
      add(suggestions[active]?.tag ?? text, suggestions[active]?.source);
    } else if (event.key === "Escape" && (text || open)) {
      add("");
    } else return;
    event.preventDefault();
  }
</script>

<div class="tags">
  <label class="soft small" for={id}>{t("editor.tags")}</label>
  <div class="input chips">
    {#each tags as body (body.id)}
      {@const tag = body.value ?? body.source ?? ""}
      <span class="chip small" title={[body.source, byline(body)].filter(Boolean).join("\n")}>
        <span class="dot" style:background={colourOf(tag)}></span>
        <span class="clipped" dir="auto">{tag}</span>
        {#if body.source}<span class="soft">{t("vocabularies.term")}</span>{/if}
        <button
          class="soft line"
          aria-label={t("editor.removeTag", { tag })}
          onclick={() => selection.removeBody(body.id)}
        >
          <X size={12} aria-hidden="true" />
        </button>
      </span>
    {/each}
    <input
      {id}
      role="combobox"
      aria-expanded={open}
      aria-controls="{id}-list"
      aria-autocomplete="list"
      aria-activedescendant={open && active >= 0 ? `${id}-${active}` : undefined}
      autocomplete="off"
      dir="auto"
      placeholder={t("editor.tagHint")}
      data-field="tag"
      bind:value={text}
      oninput={() => (active = -1)}
      onfocus={() => (focused = true)}
      onclick={() => (browsing = true)}
      onblur={({ currentTarget }) =>
        queueMicrotask(() => {
          // The field keeps the focus, and its text, while another window is in front.
          if (document.activeElement === currentTarget) return;
          focused = false;
          add(text);
        })}
      {onkeydown}
    />
  </div>
  {#if open}
    <ul
      bind:this={list}
      id="{id}-list"
      class="floating"
      role="listbox"
      aria-label={t("editor.suggestions")}
    >
      {#each suggestions as { tag, count, source }, index (index)}
        <li
          id="{id}-{index}"
          class="line"
          role="option"
          aria-selected={index === active}
          onmousedown={(event) => {
            event.preventDefault();
            add(tag, source);
          }}
          title={source}
        >
          <span class="dot" style:background={colourOf(tag)}></span>
          <span class="grow clipped" dir="auto">{tag}</span>
          <span class="soft small">
            {count === undefined ? t("vocabularies.term") : t("number", { count })}
          </span>
        </li>
      {/each}
    </ul>
  {/if}
</div>

<style>
  .tags {
    position: relative;
  }
  label {
    display: block;
    margin-bottom: 3px;
    font-weight: 600;
  }
  .chips {
    display: flex;
    flex-wrap: wrap;
    gap: 4px;
    padding: 4px;
  }
  .chips:has(input:focus) {
    outline: 2px solid var(--accent);
    outline-offset: -1px;
  }
  .chip {
    display: inline-flex;
    align-items: center;
    gap: 5px;
    max-width: 100%;
    height: 22px;
    padding-left: 8px;
    border-radius: 11px;
    background: var(--hover);
  }
  .chip button {
    height: 22px;
    padding: 0 6px 0 2px;
  }
  input {
    flex: 1 1 70px;
    width: 0;
    height: 22px;
    padding: 0 4px;
    border: 0;
    outline: none;
    background: none;
  }
  ul {
    position: absolute;
    inset: calc(100% + 3px) 0 auto;
    z-index: 1;
    padding: 3px;
    scroll-margin: 8px;
  }
  li {
    height: 26px;
    padding: 0 8px;
    border-radius: var(--radius);
  }
  li:hover,
  li[aria-selected="true"] {
    background: var(--accent-soft);
  }
</style>
