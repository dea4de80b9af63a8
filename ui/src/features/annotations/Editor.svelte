<!-- Edits the selected annotation: its notes, tags and links, and the extensions' sections. -->
<script lang="ts">
  import Plus from "@lucide/svelte/icons/plus";
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import type { Body } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { focusSoon } from "../../kit/widgets/focus";
  import {
    byline,
    isLink,
    isTag,
    isText,
    purposeLabel,
    purposeOf,
    scopeLabel,
  } from "../../state/describe";
  import { type EditorSection, registered } from "../../state/extensions";
  import { layout } from "../../state/layout.svelte";
  import { usePane } from "../../state/panes.svelte";
  import type { Selection } from "../../state/selection.svelte";
  import EditorFrame from "./EditorFrame.svelte";
  import LinksField from "./LinksField.svelte";
  import NoteField from "./NoteField.svelte";
  import TagsField from "./TagsField.svelte";

  let { selection }: { selection: Selection } = $props();

  const pane = usePane();

  const sections = registered("editorSections").flat();
  const WRITTEN_PURPOSES = ["commenting", "transcribing"];
  const blank = (purpose: string): Body => ({ id: crypto.randomUUID(), purpose });

  /** Fields opened here. Each becomes a body, under the same id, once something is typed in it. */
  let opened = $state.raw<Body[]>([]);
  /** An empty field of the kind last written is offered while the annotation has none of that kind. */
  let offered = $state.raw(WRITTEN_PURPOSES.map(blank));
  let addingLink = $state(false);

  const bodies = $derived(selection.view?.bodies ?? []);
  const tags = $derived(bodies.filter(isTag));
  const lastPurpose = $derived(
    layout.panels.transcribing && !selection.parent ? "transcribing" : "commenting",
  );
  const fields = $derived.by(() => {
    const stored = bodies.filter((body) => isText(body) && body.purpose !== "classifying");
    const all = [...stored, ...opened.filter(({ id }) => !stored.some((body) => body.id === id))];
    const lacking = offered.filter(
      ({ purpose }) => purpose === lastPurpose && !all.some((body) => purposeOf(body) === purpose),
    );
    const rank = (body: Body) => (WRITTEN_PURPOSES.indexOf(purposeOf(body)) + 3) % 3;
    return [...lacking, ...all].sort((a, b) => rank(a) - rank(b));
  });
  const firstField = $derived(fields.find((body) => purposeOf(body) === lastPurpose));
  const title = $derived.by(() => {
    // The times have fields of their own.
    if (selection.view && !selection.range) return scopeLabel(selection.view);
    if (selection.parent) return t("purpose.replying");
    const [region] = selection.regions;
    if (!region && selection.range) return t("times.passage");
    return region ? t(`shape.${region.shape.type}`) : t("scope.whole");
  });

  function openField(purpose: string) {
    const empty = fields.find(
      (body) => purposeOf(body) === purpose && !(selection.typed(body.id) ?? body.value),
    );
    const field = empty ?? blank(purpose);
    if (!empty) opened = [...opened, field];
    void focusSoon(`[data-body="${CSS.escape(field.id)}"]`);
  }

  function removeField(id: string) {
    selection.removeBody(id);
    opened = opened.filter((body) => body.id !== id);
    offered = offered.map((body) => (body.id === id ? blank(purposeOf(body)) : body));
  }
</script>

{#snippet sectionsAt(position: EditorSection["position"])}
  {#each sections.filter((one) => one.position === position) as section (section)}
    <section.component {selection} />
  {/each}
{/snippet}

<EditorFrame aria-label={t("editor.title")} data-editor>
  {#snippet header()}
    <h3 class="grow clipped" {title}>{title}</h3>

    {#if selection.regions.length > 0}<ActionButton id="zoomToSelection" />{/if}
    {#if pane.actions.isEnabled("saveCrop")}<ActionButton id="saveCrop" />{/if}
    <ActionButton id="duplicate" />
    <ActionButton id="delete" />
  {/snippet}
  {@render sectionsAt("status")}
  <fieldset class="stack" disabled={selection.readOnly}>
    {@render sectionsAt("beforeNotes")}
    {#each fields as body (body.id)}
      <NoteField
        {selection}
        {body}
        first={body === firstField}
        isOffered={offered.includes(body)}
        remove={() => removeField(body.id)}
      />
    {/each}
    <TagsField
      {tags}
      add={(tag, source) => selection.addTag(tag, source)}
      remove={({ id }) => selection.removeBody(id)}
    />
    {@render sectionsAt("afterTags")}
    <LinksField
      {selection}
      links={bodies.filter((body) => isLink(body) && body.purpose !== "classifying")}
      bind:adding={addingLink}
    />
    <!-- The focus stays put until the click, since a field changes height when it is left. -->
    <div class="additions" role="presentation" onmousedown={(event) => event.preventDefault()}>
      {#each [...WRITTEN_PURPOSES, "linking"] as purpose (purpose)}
        <button
          class="button quiet"
          aria-label={t("editor.add", { body: purposeLabel(purpose) })}
          onclick={() => (purpose === "linking" ? (addingLink = true) : openField(purpose))}
        >
          <Plus size={13} aria-hidden="true" />{purposeLabel(purpose)}
        </button>
      {/each}
      {@render sectionsAt("additions")}
    </div>
  </fieldset>
  {#if selection.view && !bodies.some(isText)}
    <p class="soft small">{byline(selection.view)}</p>
  {/if}
  {#snippet foot()}<ActionButton id="reply" /><ActionButton id="versions" />{/snippet}
</EditorFrame>

<style>
  fieldset {
    gap: 8px;
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }
  .additions {
    display: flex;
    flex-wrap: wrap;
    margin: -2px -6px;
  }
</style>
