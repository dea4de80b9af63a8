<!-- Shows what a sync would send and receive, before anything is sent. -->
<script lang="ts">
  import type { Remote, Sharing, SyncOutcome } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import ProblemList from "../../kit/notices/ProblemList.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { remarksOn } from "./remarks";

  interface Props extends Closable {
    remote: Remote;
    sharing: Sharing;
    plan: SyncOutcome;
    proceed: () => void;
    changeSettings: () => void;
  }
  let { remote, sharing, plan, proceed, changeSettings, close }: Props = $props();

  const KINDS = ["created", "edited", "deleted"] as const;
</script>

<Dialog
  title={t("preview.title", { remote: remote.name })}
  {close}
  width={500}
  submit={{ label: t("action.sync"), run: proceed }}
>
  <table class="table">
    <thead>
      <tr>
        <td></td>
        {#each KINDS as kind (kind)}<th scope="col">{t(`preview.${kind}`)}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each ["sent", "received"] as const as way (way)}
        <tr>
          <th scope="row">{t(`preview.${way}`)}</th>
          {#each KINDS as kind (kind)}<td class={{ soft: plan[way][kind] === 0 }}>
              {t("number", { count: plan[way][kind] })}
            </td>{/each}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if remote.kind === "heratio" && plan.sent.created > 0}
    <p>{t(`preview.${remote.visibility}`)} {t("remote.visibilityHint")}</p>
    <p>{t(`viewer.${sharing.viewer}.hint`)}</p>
  {/if}
  {#if plan.conflicts > 0}<p>{t("preview.conflicts", { count: plan.conflicts })}</p>{/if}
  {#if plan.vanished > 0}
    <p class="caution">{t("vanished.title", { count: plan.vanished, remote: remote.name })}</p>
  {/if}
  {#each remarksOn(plan) as remark (remark)}<p class="caution">{remark}</p>{/each}
  {#if plan.problems.length > 0}<ProblemList problems={plan.problems} />{/if}
  {#snippet buttons()}
    <button
      type="button"
      class="button"
      onclick={() => {
        close();
        changeSettings();
      }}
    >
      {t("preview.settings")}
    </button>
  {/snippet}
</Dialog>

<style>
  table {
    table-layout: fixed;
  }
  td:not(.soft) {
    font-weight: 600;
  }
</style>
