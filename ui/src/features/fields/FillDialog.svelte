<!-- Gives one field the same value on all the selected annotations. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { Field } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import FormField from "../../kit/widgets/Field.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { saveQueue } from "../../state/saveQueue";
  import FieldInput from "./FieldInput.svelte";

  let { ids, first, others, close }: { ids: string[]; first: Field; others: Field[] } & Closable =
    $props();

  let field = $state.raw(untrack(() => first));
  const typed = $state<Record<string, string>>({});
  let form: HTMLElement;

  const keeping = (name: string) => async (text: string) => {
    typed[name] = text;
    return true;
  };

  async function run() {
    const values: [string, string][] = [[field.name, typed[field.name] ?? ""]];
    const count = await saveQueue.run(() => call("fill_fields", { ids, values }));
    notices.tell(t("field.filled", { count, name: field.name }));
  }
</script>

<Dialog
  title={t("field.fillTitle", { count: ids.length })}
  {close}
  submit={{ label: t("field.fill"), run }}
>
  <FormField label={t("field.one")}>
    <select class="input" bind:value={field}>
      {#each [first, ...others] as one (one)}<option value={one}>{one.name}</option>{/each}
    </select>
  </FormField>
  <div bind:this={form} class="value">
    <FormField label={t("field.value")} hint={t("field.fillHint")}>
      {#key field}
        <FieldInput
          {field}
          value={typed[field.name] ?? ""}
          commit={keeping(field.name)}
          onend={(key) => (key === "Enter" ? form.closest("form")?.requestSubmit() : close())}
        />
      {/key}
    </FormField>
  </div>
</Dialog>

<style>
  /* Room for the values that are offered. */
  .value {
    min-height: 150px;
  }
</style>
