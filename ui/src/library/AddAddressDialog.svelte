<script lang="ts">
  import { notices } from "../feedback/notices.svelte";
  import { t } from "../i18n/t";
  import Dialog from "../widgets/Dialog.svelte";
  import Field from "../widgets/Field.svelte";
  import { headerLines } from "../widgets/headerLines";
  import type { Closable } from "../widgets/openDialog";
  import { addSources } from "./adding";

  let { close }: Closable = $props();

  let address = $state("");
  let headers = $state("");

  function run() {
    addSources([address.trim()], headerLines(headers)).catch(notices.fail);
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
