<!-- Lists the changes that servers have refused. -->
<script lang="ts">
  import CircleCheck from "@lucide/svelte/icons/circle-check";
  import { untrack } from "svelte";
  import type { Refusal } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { openAnnotation } from "../../state/navigation";
  import type { Pane } from "../../state/pane.svelte";
  import RefusalChoices from "./RefusalChoices.svelte";
  import { remotes } from "./remotes.svelte";

  let { pane, close }: { pane: Pane } & Closable = $props();

  const MOST_SHOWN = 100;
  const attempt = new Attempt();
  let refusals = $state.raw<Refusal[] | null>(null);

  $effect(() => {
    void remotes.status;
    untrack(() => attempt.run(async () => (refusals = await call("refusals", {}))));
  });

  function show({ canvas, id }: Refusal) {
    close();
    openAnnotation(pane, canvas, id).catch(notices.fail);
  }
</script>

<Dialog title={t("refusals.title")} {close} {attempt} width={540}>
  {#if refusals?.length}
    <p class="soft">{t("refusals.explanation")}</p>
    <ul class="ruled">
      {#each refusals.slice(0, MOST_SHOWN) as refusal (refusal.id)}
        <li>
          <p class="selectable">
            {refusal.cause}
            <button type="button" class="link" onclick={() => show(refusal)}>
              {t("refusals.show")}
            </button>
          </p>
          <RefusalChoices id={refusal.id} />
        </li>
      {/each}
    </ul>
  {:else if refusals}
    <EmptyState icon={CircleCheck} title={t("refusals.none")} hint={t("refusals.explanation")} />
  {/if}
</Dialog>
