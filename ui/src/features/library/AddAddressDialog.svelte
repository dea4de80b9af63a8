<!-- Adds a IIIF manifest, collection or image by its address. -->
<script lang="ts">
  import { onDestroy } from "svelte";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import { headerLines } from "../../kit/widgets/headerLines";
  import type { Closable } from "../../kit/widgets/openDialog";
  import type { Pane } from "../../state/pane.svelte";
  import { addLocations } from "./adding";

  let { pane, close }: { pane: Pane } & Closable = $props();

  let address = $state("");
  let headers = $state("");

  const closing = new AbortController();
  onDestroy(() => closing.abort());

  async function run() {
    const { canvases, imported, problems, show } = await addLocations(
      pane,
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
