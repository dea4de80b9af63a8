<script lang="ts">
  import { saveQueue } from "../annotations/saveQueue";
  import { call } from "../api/call";
  import { notices } from "../feedback/notices.svelte";
  import { t } from "../i18n/t";
  import Dialog from "../widgets/Dialog.svelte";
  import Field from "../widgets/Field.svelte";
  import type { Closable } from "../widgets/openDialog";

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
