<!-- Adds one tag to everything that a search finds. -->
<script lang="ts">
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { saveQueue } from "../../state/saveQueue";

  let { query, close }: { query: string } & Closable = $props();

  let typed = $state("");

  async function run() {
    const value = typed.trim();
    const source = (await call("terms", { typed: value })).find(
      ({ label }) => label === value,
    )?.iri;
    const tag = { id: crypto.randomUUID(), purpose: "tagging", value, source };
    notices.tell(
      t("search.tagged", { count: await saveQueue.run(() => call("tag_matches", { query, tag })) }),
    );
  }
</script>

<Dialog
  title={t("search.tagTitle")}
  {close}
  submit={{ label: t("address.add"), run, disabled: !typed.trim() }}
>
  <Field label={t("purpose.tagging")} hint={t("search.tagHint", { query })}>
    <input class="input" dir="auto" bind:value={typed} />
  </Field>
</Dialog>
