<!-- The control for one field's value: a list for a choice or a yes or no, and otherwise typed text. -->
<script lang="ts">
  import type { Field } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { matcher } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import CompletingInput from "../../kit/widgets/CompletingInput.svelte";
  import { saveQueue } from "../../state/saveQueue";

  interface Props {
    field: Pick<Field, "name" | "type" | "choices">;
    value: string;
    commit: (text: string) => Promise<boolean>;
    onend?: (key: "Enter" | "Escape") => void;
    id?: string;
  }
  let { field, value, commit, onend, id }: Props = $props();

  const MOST_OFFERED = 8;
  const options = $derived<[string, string][]>(
    field.type === "yes-no"
      ? (["yes", "no"] as const).map((answer) => [answer, t(`field.${answer}`)])
      : field.choices.map((choice) => [choice, choice]),
  );

  async function suggest(typed: string): Promise<string[]> {
    if (field.type === "number" || !typed.trim()) return [];
    const all =
      field.type === "term"
        ? (await call("terms", { typed })).map(({ label }) => label)
        : (await call("field_values", { name: field.name })).filter(matcher(typed));
    return [...new Set(all)].slice(0, MOST_OFFERED);
  }
</script>

{#if options.length > 0}
  <select
    {id}
    class="input"
    aria-label={field.name}
    {value}
    onchange={({ currentTarget }) => commit(currentTarget.value)}
  >
    <option value="">—</option>
    {#each options as [option, label], index (index)}<option value={option}>{label}</option>{/each}
    {#if value && !options.some(([option]) => option === value)}<option>{value}</option>{/if}
  </select>
{:else}
  <CompletingInput
    {id}
    aria-label={field.name}
    {value}
    {suggest}
    {commit}
    {onend}
    beforeClosing={(submit) => saveQueue.beforeClosing(submit)}
  />
{/if}

<style>
  select {
    padding-right: 22px;
    background:
      linear-gradient(45deg, transparent 50%, var(--text-soft) 50%) right 13px center / 4px 4px
        no-repeat,
      linear-gradient(-45deg, transparent 50%, var(--text-soft) 50%) right 9px center / 4px 4px
        no-repeat,
      var(--field);
    text-overflow: ellipsis;
  }
</style>
