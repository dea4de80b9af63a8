<script lang="ts">
  import CircleCheck from "@lucide/svelte/icons/circle-check";
  import type { Refusal } from "../api/bindings";
  import { call } from "../api/call";
  import { notices } from "../feedback/notices.svelte";
  import { t } from "../i18n/t";
  import { openAnnotation } from "../library/navigation";
  import { Attempt } from "../widgets/attempt.svelte";
  import Dialog from "../widgets/Dialog.svelte";
  import EmptyState from "../widgets/EmptyState.svelte";
  import type { Closable } from "../widgets/openDialog";
  import Remedies from "./Remedies.svelte";
  import { remotes } from "./remotes.svelte";
  import { untrack } from "svelte";

  let { close }: Closable = $props();

  const MOST_SHOWN = 100;
  const attempt = new Attempt();
  let refusals = $state.raw<Refusal[] | null>(null);

  $effect(() => {
    void remotes.status;
    untrack(() => attempt.run(async () => (refusals = await call("refusals", {}))));
  });

  function show({ canvas, id }: Refusal) {
    close();
    openAnnotation(canvas, id).catch(notices.fail);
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
          <Remedies id={refusal.id} />
        </li>
      {/each}
    </ul>
  {:else if refusals}
    <EmptyState icon={CircleCheck} title={t("refusals.none")} hint={t("refusals.explanation")} />
  {/if}
</Dialog>
