<!-- Says how the open page differs from what its file holds, and offers a PDF's own comments. -->
<script lang="ts" module>
  import { SvelteSet } from "svelte/reactivity";

  /** Each is a path and a remark. They last until the window closes. */
  const dismissed = new SvelteSet<string>();
</script>

<script lang="ts">
  import Info from "@lucide/svelte/icons/info";
  import X from "@lucide/svelte/icons/x";
  import type { ActionId } from "../../kit/actions/action";
  import { call, unlessNotFound } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { registered } from "../../state/extensions";
  import { usePane } from "../../state/panes.svelte";
  import { undoHistory } from "../../state/undoHistory.svelte";

  /** Finding remarks may decode the page again, which someone who is leafing through need not wait for. */
  const DELAY_MS = 400;

  type Line = { text: string; action?: ActionId };

  const pane = usePane();
  // Derived as primitives, so that the effects do not run again for an unchanged copy of the canvas.
  const key = $derived(pane.canvas?.state === "ready" ? pane.canvas.key : undefined);
  const path = $derived(pane.canvas?.path);
  const hasImported = $derived(undoHistory.next.undo === "import");
  const version = $derived(String(registered("remarksVersion").map((of) => of(pane))));
  let remarks = $state.raw<Line[]>([]);
  let comments = $state(0);

  function askSoon<Answer>(
    ask: (canvas: number) => Promise<Answer>,
    take: (answer: Answer) => void,
  ) {
    const canvas = key;
    if (canvas === undefined || !path) return;
    let isWanted = true;
    const timer = setTimeout(() => {
      unlessNotFound(ask(canvas)).then(
        (answer) => isWanted && answer != null && take(answer),
        notices.fail,
      );
    }, DELAY_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }

  async function remarksOn(canvas: number): Promise<Line[]> {
    const found = await call("canvas_remarks", { canvas });
    if (found.length === 0) return [];
    const offered = await Promise.all(registered("remedies").map((ask) => ask(canvas)));
    const remedies = new Map(offered.flat());
    const usual = pane.kind?.hasEncoding ? "chooseEncoding" : undefined;
    return found.map(({ cause }) => ({ text: cause, action: remedies.get(cause) ?? usual }));
  }

  $effect(() => {
    void version;
    remarks = [];
    return askSoon(remarksOn, (found) => (remarks = found));
  });

  const mayHaveComments = $derived(pane.actions.isEnabled("importPdfComments"));
  $effect(() => {
    void hasImported;
    comments = 0;
    if (mayHaveComments)
      return askSoon(
        (canvas) => call("waiting_pdf_comments", { canvas }),
        (count) => (comments = count),
      );
  });

  const lines = $derived.by(() => {
    const all = [...remarks];
    if (comments > 0)
      all.push({
        text: t("remarks.pdfComments", { count: comments }),
        action: "importPdfComments",
      });
    return all.filter(({ text }) => !dismissed.has(`${path}\n${text}`));
  });
</script>

{#each lines as { text, action } (text)}
  <div class="remark line" role="note">
    <Info size={15} aria-hidden="true" />
    <p class="grow selectable">{text}</p>
    {#if action}
      <button class="button" onclick={() => pane.actions.perform(action)}>
        {t(`action.${action}`)}
      </button>
    {/if}
    <IconButton
      icon={X}
      label={t("notice.dismiss")}
      onclick={() => dismissed.add(`${path}\n${text}`)}
    />
  </div>
{/each}

<style>
  .remark {
    flex: none;
    gap: 10px;
    padding: 4px 8px 4px 14px;
    border-bottom: 1px solid var(--line);
    background: var(--accent-soft);
  }
  .remark > :global(:not(p)) {
    flex: none;
  }
</style>
