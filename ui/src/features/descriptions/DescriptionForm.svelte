<!-- The fields of one description, or of many at once. An inherited value shows where it comes from. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { DescriptionValue } from "../../kit/api/bindings";
  import { call, unlessNotFound } from "../../kit/api/call";
  import { oneAtATime } from "../../kit/api/oneAtATime";
  import { matcher } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import CompletingInput from "../../kit/widgets/CompletingInput.svelte";
  import { focusSoon } from "../../kit/widgets/focus";
  import DateReading from "../../state/components/DateReading.svelte";
  import { labelOfField } from "../../state/descriptionLabels";
  import { saveQueue } from "../../state/saveQueue";
  import { tree } from "../../state/tree.svelte";
  import { describeNodes, descriptionFields } from "./descriptionFields.svelte";
  import OwnMetadata from "./OwnMetadata.svelte";

  const props: { nodes: number[] } = $props();

  const MOST_OFFERED = 8;
  const id = $props.id();
  const nodes = untrack(() => props.nodes);
  let shared = $state.raw<DescriptionValue[]>([]);
  let mixed = $state.raw<string[]>([]);
  const names = $derived(descriptionFields.shown([...shared.map(({ name }) => name), ...mixed]));

  const load = oneAtATime(async () => {
    [shared, mixed] = (await unlessNotFound(call("shared_description", { nodes }))) ?? [[], []];
  });
  $effect(() => {
    void tree.version;
    untrack(() => Promise.all([load(), descriptionFields.refresh()]).catch(notices.fail));
  });

  async function commit(name: string, text: string) {
    const isStored = await describeNodes(nodes, name, text);
    await load().catch(notices.fail);
    return isStored;
  }

  const known = () => [
    ...new Set([...descriptionFields.inUse, ...descriptionFields.standard.map(({ name }) => name)]),
  ];

  async function offerFields(typed: string) {
    const labels = known().flatMap((name) => (names.includes(name) ? [] : labelOfField(name)));
    return labels.filter(matcher(typed)).slice(0, MOST_OFFERED);
  }

  async function addField(text: string) {
    const typed = text.trim();
    const isIt = (name: string) => labelOfField(name).toLowerCase() === typed.toLowerCase();
    const name = known().find(isIt) ?? typed;
    if (!name) return true;
    descriptionFields.added = [...descriptionFields.added, name];
    void focusSoon(`.description [data-field="${CSS.escape(name)}"]`);
    return true;
  }
</script>

<div class="form stack">
  {#each names as name, index (name)}
    {const { value, from } = $derived(
      shared.find((one) => one.name === name) ?? { value: "", from: null },
    )}
    {const standard = $derived(descriptionFields.standard.find((one) => one.name === name))}
    <div class="field">
      <div class="line">
        <label for="{id}-{index}" class="clipped small" dir="auto">
          {#if descriptionFields.form === "isad"}<span class="soft">{standard?.isad}</span>{/if}
          {labelOfField(name)}
        </label>
        {#if from !== null}
          <span class="soft small grow clipped from">
            {t("description.from", { name: tree.nameOf(from) })}
          </span>
        {/if}
      </div>
      <CompletingInput
        id="{id}-{index}"
        data-field={name}
        aria-label={labelOfField(name)}
        value={from === null ? value : ""}
        placeholder={mixed.includes(name) ? t("description.mixed") : from === null ? "" : value}
        suggest={(typed) => call("description_values", { field: name, typed })}
        commit={(text) => commit(name, text)}
        beforeClosing={(submit) => saveQueue.beforeClosing(submit)}
      />
      {#if name === "date"}<DateReading text={value} />{/if}
    </div>
  {/each}
  <CompletingInput
    aria-label={t("description.addField")}
    placeholder={t("description.addField")}
    value=""
    suggest={offerFields}
    commit={addField}
  />
  {#if nodes.length === 1 && nodes[0]}<OwnMetadata node={nodes[0]} />{/if}
</div>

<style>
  .form {
    flex: 1;
    gap: 9px;
    min-height: 0;
    padding: 2px 14px 40px;
    overflow: hidden auto;
  }
  .form > :global(*) {
    flex: none;
  }
  .field {
    gap: 2px;
  }
  label {
    flex: 0 1 auto;
  }
  .from {
    font-weight: 400;
    text-align: end;
  }
</style>
