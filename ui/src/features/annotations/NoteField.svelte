<!-- One note or transcription: formatted for reading, and a growing field for typing. -->
<script lang="ts">
  import Pencil from "@lucide/svelte/icons/pencil";
  import X from "@lucide/svelte/icons/x";
  import { onDestroy, tick } from "svelte";
  import type { Body } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import SanitisedHtml from "../../kit/html/SanitisedHtml.svelte";
  import { t } from "../../kit/messages/t";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { byline, purposeLabel, purposeOf } from "../../state/describe";
  import { layout } from "../../state/layout.svelte";
  import { saveQueue } from "../../state/saveQueue";
  import type { Selection } from "../../state/selection.svelte";
  import HtmlNoteInput from "./HtmlNoteInput.svelte";

  interface Props {
    selection: Selection;
    body: Body;
    /** The field that takes the cursor when the annotation is to be written in. */
    first: boolean;
    /** It is there only to be typed in, and has nothing to remove. */
    isOffered: boolean;
    remove: () => void;
  }
  let { selection, body, first, isOffered, remove }: Props = $props();

  const MARKDOWN = /[*_`[<]|^\s*(#+|[->]|\d+\.)\s/m;
  const id = $props.id();
  let field = $state<HTMLTextAreaElement>();
  let htmlField = $state<HtmlNoteInput>();
  let editing = $state(false);
  /** All the typing from entering the field to leaving it is one step to undo. */
  let visit: { gesture: string; body: string } | null = null;

  const purpose = $derived(purposeOf(body));
  const value = $derived(selection.typed(body.id) ?? body.value ?? "");
  const format = $derived(body.format ?? null);
  const formatted = $derived(
    format === "text/html" ? value !== "" : format === "text/markdown" && MARKDOWN.test(value),
  );
  const reading = $derived(formatted && !editing);

  function type(value: string) {
    const gesture = visit?.gesture ?? crypto.randomUUID();
    visit = { gesture, body: body.id };
    if (!selection.parent) layout.panels.transcribing = purpose === "transcribing";
    selection.type({ id: body.id, purpose, value }, gesture);
  }

  function leave() {
    if (visit) selection.removeIfEmpty(visit.body, visit.gesture);
    visit = null;
  }
  // A field that is taken away, by a page turn for one, gets no blur event.
  onDestroy(() => queueMicrotask(leave));

  function onblur({ currentTarget }: FocusEvent) {
    // The field keeps the focus while another window is in front.
    if (document.activeElement === currentTarget) return void saveQueue.flush();
    // Not in the middle of an update: a field also blurs as it is being removed.
    queueMicrotask(() => {
      editing = false;
      leave();
    });
  }

  async function edit() {
    editing = true;
    await tick();
    await (htmlField ?? field)?.focus();
  }
</script>

<div>
  <div class="line heading">
    <label class="grow soft small" for={id}>{purposeLabel(purpose)}</label>
    {#if reading}
      <IconButton
        small
        icon={Pencil}
        label={t("editor.edit", { body: purposeLabel(purpose) })}
        data-field={first ? "text" : undefined}
        onclick={edit}
      />
    {/if}
    {#if value || !isOffered}
      <IconButton
        small
        icon={X}
        label={t("editor.remove", { body: purposeLabel(purpose) })}
        onclick={remove}
      />
    {/if}
  </div>
  {#if reading}
    <div class="input formatted" role="presentation" ondblclick={edit}>
      {#await call("render_body", { value, format }) then html}
        <SanitisedHtml {html} />
      {:catch}
        {value}
      {/await}
    </div>
  {:else if format === "text/html"}
    <HtmlNoteInput
      bind:this={htmlField}
      {value}
      lang={body.language}
      aria-label={purposeLabel(purpose)}
      data-field={first ? "text" : undefined}
      data-body={body.id}
      onedit={type}
      onfocus={() => (editing = true)}
      {onblur}
    />
  {:else}
    <!-- The hidden copy of the text gives the field its height. -->
    <div class={["growing", { transcription: purpose === "transcribing" }]}>
      <div class="input" aria-hidden="true">{value}&#8203;</div>
      <textarea
        bind:this={field}
        {id}
        class="input"
        dir="auto"
        lang={body.language}
        spellcheck={purpose !== "transcribing"}
        placeholder={t(purpose === "transcribing" ? "editor.transcribeHint" : "editor.noteHint")}
        data-field={first ? "text" : undefined}
        data-body={body.id}
        {value}
        onfocus={() => (editing = true)}
        oninput={({ currentTarget }) => type(currentTarget.value)}
        {onblur}></textarea>
    </div>
  {/if}
  <p class="soft byline">{byline(body)}</p>
</div>

<style>
  .heading {
    gap: 0;
    height: 24px;
  }
  label {
    font-weight: 600;
  }
  .formatted {
    min-height: 64px;
    border-color: var(--line);
    background: var(--panel);
  }
  .growing {
    display: grid;
    grid-template-columns: 100%;
  }
  .growing > * {
    grid-area: 1 / 1;
    min-height: 64px;
    overflow: hidden;
    overflow-wrap: break-word;
    white-space: pre-wrap;
  }
  .growing > div {
    visibility: hidden;
  }
  .transcription {
    font: 14px / 1.5 var(--font-serif);
  }
  /* Its room is kept, so that nothing moves when the text is first saved. */
  .byline {
    min-height: 16px;
    margin-top: 3px;
    font-size: 11px;
  }
</style>
