<!-- Pastes annotations onto a range of pages, as for a printed form. -->
<script lang="ts">
  import type { CanvasView } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { report } from "../../kit/notices/report";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { library } from "../../state/library.svelte";
  import { type Copied, pasteOnto } from "./clipboard.svelte";

  interface Props extends Closable {
    copied: Copied;
    pages: CanvasView[];
    /** The number of the first page to offer. */
    start: number;
  }
  let { copied, pages, start, close }: Props = $props();

  let first = $derived(Math.min(start, pages.length));
  let last = $derived(pages.length);
  const onto = $derived(
    first >= 1 ? pages.slice(first - 1, last).filter(({ key }) => key !== copied.from) : [],
  );

  async function run() {
    const { ids, problems } = await pasteOnto(
      copied,
      onto.map(({ key }) => key),
    );
    // If the open page is among them, the change is taken for one to that page alone.
    await library.refresh();
    const outcome = t("paste.done", { count: ids.length });
    if (ids.length < copied.ids.length * onto.length) report(outcome, problems);
    else report(outcome, [], problems);
  }
</script>

<Dialog
  title={t("paste.title", { count: copied.ids.length })}
  {close}
  submit={{ label: t("paste.submit", { count: onto.length }), run, disabled: onto.length === 0 }}
>
  <div class="ends">
    <Field label={t("paste.first")} hint={pages[first - 1]?.label}>
      <input
        class="input number"
        type="number"
        min="1"
        max={pages.length}
        required
        bind:value={first}
      />
    </Field>
    <Field label={t("paste.last")} hint={pages[last - 1]?.label}>
      <input
        class="input number"
        type="number"
        min={first}
        max={pages.length}
        required
        bind:value={last}
      />
    </Field>
  </div>
  <p class="soft small">{t("paste.hint")}</p>
</Dialog>

<style>
  .ends {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 12px;
  }
</style>
