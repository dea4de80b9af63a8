<!-- A running job's progress, with the way to cancel it. -->
<script lang="ts">
  import { t } from "../messages/t";
  import { type Job, jobs } from "./jobs.svelte";

  let { job }: { job: Job } = $props();

  const share = $derived(
    job.total ? Math.min(100, Math.floor((100 * job.done) / job.total)) : null,
  );
</script>

<div class="line job">
  <span class="clipped">{job.label}</span>
  <div class="track" role="progressbar" aria-label={job.label} aria-valuenow={share}>
    <div class={{ endless: share === null }} style:width="{share ?? 30}%"></div>
  </div>
  {#if share !== null}
    <span>{t("percent", { value: share })}</span>
  {:else if job.done > 0}
    <span>{t("number", { count: job.done })}</span>
  {/if}
  {#if job.cancellable}
    <button class="link" onclick={() => jobs.cancel(job.job)}>{t("dialog.cancel")}</button>
  {/if}
</div>

<style>
  .job {
    min-width: 0;
    color: var(--text);
  }
  .track {
    flex: none;
    width: 110px;
    height: 4px;
    overflow: hidden;
    border-radius: 2px;
    background: var(--line);
  }
  .track div {
    height: 100%;
    background: var(--accent);
  }
  /* In steps: without a graphics card, smooth motion would take time from the work itself. */
  .endless {
    animation: across 1.6s steps(12) infinite;
  }
  @keyframes across {
    from {
      transform: translateX(-100%);
    }
    to {
      transform: translateX(340%);
    }
  }
</style>
