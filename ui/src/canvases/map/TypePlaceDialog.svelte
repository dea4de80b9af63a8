<!-- Starts an annotation at typed coordinates. -->
<script lang="ts">
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { focusEditor } from "../../state/annotating";
  import type { Pane } from "../../state/pane.svelte";

  let { pane, close }: { pane: Pane } & Closable = $props();

  let text = $state("");

  async function run() {
    const { wkt } = await call("describe_place", { text });
    pane.begin(null);
    await pane.selection?.setPlace(wkt);
    close();
    pane.revealSelection();
    await focusEditor("text");
  }
</script>

<Dialog title={t("place.title")} {close} width={520} submit={{ label: t("address.add"), run }}>
  <Field label={t("place.label")} hint={t("place.hint")}>
    <input class="input" required spellcheck="false" bind:value={text} />
  </Field>
</Dialog>
