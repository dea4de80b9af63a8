<!-- One annotation's fields. A value that is refused stays in its field, with the reason. -->
<script lang="ts">
  import { onDestroy, untrack } from "svelte";
  import type { FieldValue } from "../../kit/api/bindings";
  import { asFailure, call, unlessNotFound } from "../../kit/api/call";
  import { oneAtATime } from "../../kit/api/oneAtATime";
  import { notices } from "../../kit/notices/notices.svelte";
  import DateReading from "../../state/components/DateReading.svelte";
  import { saveQueue } from "../../state/saveQueue";
  import FieldInput from "./FieldInput.svelte";
  import { fields } from "./fields.svelte";

  const props: { id: string; revision: number | undefined } = $props();

  const control = $props.id();
  const id = untrack(() => props.id);
  const isSame = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();
  let values = $state.raw<FieldValue[]>([]);
  const problems = $state<Record<string, string>>({});
  let isShown = true;
  onDestroy(() => (isShown = false));

  const shown = $derived.by(() => {
    const own = values.map(({ name, type }) => ({ name, type, choices: [] }));
    const all = [...fields.defined, ...own];
    return all.filter((field, at) => all.findIndex(({ name }) => isSame(name, field.name)) === at);
  });

  const load = oneAtATime(async () => {
    values = (await unlessNotFound(call("fields_of", { id }))) ?? [];
  });
  $effect(() => {
    void props.revision;
    untrack(() => load().catch(notices.fail));
  });

  async function commit(name: string, text: string) {
    try {
      await saveQueue.run(() => call("fill_fields", { ids: [id], values: [[name, text]] }));
      await load();
      problems[name] = "";
      return true;
    } catch (error) {
      if (isShown) problems[name] = asFailure(error).message;
      else notices.fail(error);
      return false;
    }
  }
</script>

{#if shown.length > 0}
  <div class="fields">
    {#each shown as field, index (field.name)}
      {const { name } = $derived(field)}
      {const own = $derived(values.filter((one) => isSame(one.name, name)))}
      {const value = $derived(own.map((one) => one.value).join("; "))}
      <label class="soft small two-lines" for="{control}-{index}" dir="auto" title={name}>
        {name}
      </label>
      <div>
        <FieldInput id="{control}-{index}" {field} {value} commit={(text) => commit(name, text)} />
        {#if problems[name]}<p class="problem small" role="alert">{problems[name]}</p>
        {:else if field.type === "date"}<DateReading text={value} />{/if}
      </div>
    {/each}
  </div>
{/if}

<style>
  .fields {
    display: grid;
    flex: none;
    grid-template-columns: fit-content(38%) minmax(0, 1fr);
    align-items: start;
    gap: 5px 10px;
  }
  label {
    margin-top: 7px;
  }
</style>
