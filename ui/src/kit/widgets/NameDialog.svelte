<!-- Asks for a name. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { t } from "../messages/t";
  import Dialog from "./Dialog.svelte";
  import Field from "./Field.svelte";
  import type { Closable } from "./openDialog";

  interface Props extends Closable {
    title: string;
    /** Of the button. */
    label: string;
    /** What is offered. */
    name: string;
    hint?: string;
    run: (name: string) => unknown;
  }
  let { title, label, name, hint, run, close }: Props = $props();

  let typed = $state(untrack(() => name));
</script>

<Dialog {title} {close} submit={{ label, run: () => run(typed) }}>
  <Field label={t("field.name")} {hint}>
    <input
      class="input"
      dir="auto"
      bind:value={typed}
      onfocus={({ currentTarget }) => currentTarget.select()}
    />
  </Field>
</Dialog>
