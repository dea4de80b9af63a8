<script lang="ts">
  import { onDestroy } from "svelte";
  import { notices } from "../feedback/notices.svelte";
  import { t } from "../i18n/t";
  import Dialog from "../widgets/Dialog.svelte";
  import Field from "../widgets/Field.svelte";
  import { headerLines } from "../widgets/headerLines";
  import type { Closable } from "../widgets/openDialog";
  import { takeIn } from "./adding";

  let { close }: Closable = $props();

  let address = $state("");
  let headers = $state("");

  const closing = new AbortController();
  onDestroy(() => closing.abort());

  async function run() {
    const { canvases, imported, problems, show } = await takeIn(
      [address.trim()],
      headerLines(headers),
      closing.signal,
    );
    // An address that fails stays in its field, to be corrected.
    if (problems[0] && canvases.length === 0 && !imported) throw new Error(problems[0].cause);
    show().catch(notices.fail);
  }
</script>

<Dialog title={t("address.title")} {close} width={520} submit={{ label: t("address.add"), run }}>
  <Field label={t("address.address")} hint={t("address.hint")}>
    <input class="input" type="url" required spellcheck="false" bind:value={address} />
  </Field>
  <details>
    <summary class="soft">{t("address.protected")}</summary>
    <Field label={t("address.headers")} hint={t("address.headersHint")}>
      <textarea class="input code" rows="3" spellcheck="false" bind:value={headers}></textarea>
    </Field>
  </details>
</Dialog>
