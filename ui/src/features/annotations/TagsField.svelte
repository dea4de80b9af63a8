<!-- The selection's tags, and a field that suggests tags in use and vocabulary terms. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import { onDestroy } from "svelte";
  import type { Body } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { byline } from "../../state/describe";
  import { saveQueue } from "../../state/saveQueue";
  import { colourOf } from "../../state/tagColours.svelte";
  import {
    completionOf,
    MOST_SUGGESTIONS,
    type Suggestion,
    suggestionsFor,
  } from "./tagSuggestions";

  interface Props {
    /** Of several annotations, `some` is how many have the tag, if not all do. */
    tags: (Body & { some?: number })[];
    add: (tag: string, source?: string) => void;
    remove: (tag: Body) => void;
  }
  let { tags, add, remove }: Props = $props();

  const id = $props.id();
  let text = $state("");
  let focused = $state(false);
  /** All the tags were asked for, by the down arrow or a click, with nothing typed. */
  let browsing = $state(false);
  let answer = $state.raw<{ typed: string; known: Suggestion[] }>({ typed: "", known: [] });
  /** The row chosen with the arrow keys; -1 stands for the text as typed. */
  let chosen = $state<number | null>(null);
  let list = $state<HTMLElement>();
  let completing = 0;

  /** A plain tag does not stand in for a term with the same label, which also has an IRI. */
  const has = ({ tag, source }: Suggestion) =>
    tags.some((body) => !body.some && body.value === tag && (!source || body.source === source));
  const completion = $derived(completionOf(answer.typed, answer.known));
  const suggestions = $derived.by(() => {
    const rows = answer.known.filter((one) => !has(one)).slice(0, MOST_SUGGESTIONS);
    // Where Enter would complete the text, a last row offers it as it stands.
    return completion && rows[0] && completion.tag !== answer.typed
      ? [...rows, { tag: answer.typed }]
      : rows;
  });
  const active = $derived(chosen ?? (completion ? suggestions.indexOf(completion) : -1));
  const open = $derived(focused && (browsing || text !== "") && suggestions.length > 0);

  $effect(() => {
    if (!focused) return;
    const typed = text.trim();
    suggestionsFor(typed).then(
      (known) => typed === text.trim() && (answer = { typed, known }),
      notices.fail,
    );
  });
  $effect(() => list?.scrollIntoView({ block: "nearest" }));

  // A tag that was typed and not entered counts too, when the field is left or the window closed.
  const stopWatching = saveQueue.beforeClosing(() => take(text));
  onDestroy(() => {
    stopWatching();
    queueMicrotask(() => take(text));
  });

  function take(typed: string, source?: string) {
    const tag = typed.trim();
    text = "";
    chosen = null;
    browsing = false;
    if (!tag) return;
    const [addTag, term] = [add, source ?? answer.known.find((one) => one.tag === tag)?.source];
    if (completing > 0) addInTurn(async () => addTag(tag, term));
    else addTag(tag, term);
  }

  /** Tags keep the order they were typed in, even while an earlier one waits to be completed. */
  function addInTurn(work: () => Promise<void>) {
    completing += 1;
    void saveQueue.run(() => work().finally(() => (completing -= 1)));
  }

  /** A quick typist's Enter means the same as a slow one's, so it waits for the suggestions. */
  function enter() {
    const [typed, addTag] = [text.trim(), add];
    if (chosen !== null || !typed || typed === answer.typed)
      return take(suggestions[active]?.tag ?? text, suggestions[active]?.source);
    take("");
    const complete = async () => {
      const known = await suggestionsFor(typed).catch((): Suggestion[] => []);
      const meant = known.find(({ tag }) => tag === typed) ?? completionOf(typed, known);
      addTag(meant?.tag ?? typed, meant?.source);
    };
    addInTurn(complete);
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      browsing = true;
      // The first press of the down arrow takes the first row, even if that is lit already.
      chosen = Math.max(-1, Math.min(suggestions.length - 1, (chosen ?? -1) + step));
    } else if (event.key === "Enter" && !event.ctrlKey && !event.metaKey) enter();
    // A pasted comma is left alone, for tags such as "Smith, John".
    else if (event.key === ",") take(text);
    else if (event.key === "Escape" && (text || open)) take("");
    else return;
    event.preventDefault();
  }
</script>

<div class="tags">
  <label class="soft small" for={id}>{t("editor.tags")}</label>
  <div class="input chips">
    {#each tags as body (body.id)}
      {const tag = $derived(body.value ?? body.source ?? "")}
      <span class="chip small" title={[body.source, byline(body)].filter(Boolean).join("\n")}>
        <span class="dot" style:background={colourOf(tag)}></span>
        <span class="clipped" dir="auto">{tag}</span>
        {#if body.some}<span class="soft">{t("many.some", { count: body.some })}</span>{/if}
        {#if body.source}<span class="soft">{t("vocabularies.term")}</span>{/if}
        <button
          class="soft line"
          aria-label={t("editor.removeTag", { tag })}
          onclick={() => remove(body)}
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
      oninput={() => (chosen = null)}
      onfocus={() => (focused = true)}
      onclick={() => (browsing = true)}
      onblur={({ currentTarget }) =>
        queueMicrotask(() => {
          // The field keeps the focus, and its text, while another window is in front.
          if (document.activeElement === currentTarget) return;
          focused = false;
          take(text);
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
            take(tag, source);
          }}
          title={source}
        >
          <span class="dot" style:background={colourOf(tag)}></span>
          <span class="grow clipped" dir="auto">{tag}</span>
          <span class="soft small">
            {count === undefined
              ? t(source ? "vocabularies.term" : "tags.new")
              : t("number", { count })}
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
