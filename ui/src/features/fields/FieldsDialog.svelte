<!-- Lists the fields of annotations, and adds, changes and removes them. -->
<script lang="ts">
  import Pencil from "@lucide/svelte/icons/pencil";
  import Trash from "@lucide/svelte/icons/trash";
  import type { Field, FieldType } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import FormField from "../../kit/widgets/Field.svelte";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { onEnter } from "../../kit/widgets/onEnter";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { saveQueue } from "../../state/saveQueue";
  import { fields } from "./fields.svelte";

  let { close }: Closable = $props();

  const TYPES: FieldType[] = ["text", "number", "date", "choice", "yes-no", "term"];
  const attempt = new Attempt();
  let all = $state.raw<Field[]>([]);
  let [name, choices] = $state(["", ""]);
  let type = $state<FieldType>("text");
  let nameField: HTMLInputElement;
  const exists = $derived(all.some((one) => one.name.toLowerCase() === name.trim().toLowerCase()));

  async function change(command?: () => Promise<unknown>) {
    if (command) await saveQueue.run(command);
    [all] = await Promise.all([call("fields", {}), fields.refresh()]);
  }
  void attempt.run(change);

  async function define() {
    const field = { name, type, choices: choices.split(","), isDefined: true };
    if (!(await attempt.run(() => change(() => call("define_field", { field }))))) return;
    [name, choices, type] = ["", "", "text"];
    nameField.focus();
  }

  function edit(field: Field) {
    [name, choices, type] = [field.name, field.choices.join(", "), field.type];
    nameField.focus();
  }
</script>

<Dialog title={t("field.title")} {close} {attempt} width={540}>
  <p class="soft">{t("field.explanation")}</p>
  <div class="line definition">
    <div class="grow">
      <FormField label={t("field.name")}>
        <input
          bind:this={nameField}
          class="input"
          dir="auto"
          bind:value={name}
          onkeydown={onEnter(define)}
        />
      </FormField>
    </div>
    <FormField label={t("field.type")}>
      <select class="input" bind:value={type}>
        {#each TYPES as one (one)}<option value={one}>{t(`fieldType.${one}`)}</option>{/each}
      </select>
    </FormField>
    <button type="button" class="button primary" disabled={!name.trim()} onclick={define}>
      {t(exists ? "field.change" : "field.add")}
    </button>
  </div>
  {#if type === "choice"}
    <FormField label={t("field.choices")} hint={t("field.choicesHint")}>
      <input class="input" dir="auto" bind:value={choices} onkeydown={onEnter(define)} />
    </FormField>
  {/if}
  {#if all.length > 0}
    <ul class="ruled">
      {#each all as field (field.name)}
        <li class="line">
          <strong class="clipped" dir="auto">{field.name}</strong>
          <span class="soft small grow clipped">
            {[
              t(`fieldType.${field.type}`),
              field.choices.join(", "),
              field.isDefined ? "" : t("field.imported"),
            ]
              .filter(Boolean)
              .join(" · ")}
          </span>
          <IconButton
            small
            icon={Pencil}
            label={t("field.edit", { name: field.name })}
            onclick={() => edit(field)}
          />
          <IconButton
            small
            icon={Trash}
            label={t("field.remove", { name: field.name })}
            onclick={() =>
              attempt.run(() => change(() => call("remove_field", { name: field.name })))}
          />
        </li>
      {/each}
    </ul>
  {/if}
</Dialog>

<style>
  .definition {
    align-items: end;
  }
  li {
    padding: 4px 0;
  }
</style>
