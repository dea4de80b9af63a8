<!-- Shows the diagnostics before they are copied, so that the person sees what they would pass on. -->
<script lang="ts">
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";

  let { text, close }: { text: string } & Closable = $props();

  let field: HTMLTextAreaElement;

  /** A web view lets a page copy only during a click or a key press, which a native menu does not give it. */
  function run() {
    field.focus();
    field.select();
    if (!document.execCommand("copy")) throw new Error(t("diagnostics.notCopied"));
    notices.tell(t("diagnostics.copied"));
  }
</script>

<Dialog
  title={t("diagnostics.title")}
  {close}
  width={680}
  submit={{ label: t("diagnostics.copy"), run }}
>
  <p class="soft">{t("diagnostics.explanation")}</p>
  <textarea
    bind:this={field}
    class="input code"
    rows="14"
    readonly
    aria-label={t("diagnostics.title")}
    value={text}></textarea>
</Dialog>
