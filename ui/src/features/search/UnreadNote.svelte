<!-- Says that some pages' text was not searched, and offers to fetch it. -->
<script lang="ts">
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { jobs } from "../../kit/notices/jobs.svelte";
  import JobStatus from "../../kit/notices/JobStatus.svelte";
  import { report } from "../../kit/notices/report";
  import type { Attempt } from "../../kit/widgets/attempt.svelte";
  import { textSearch } from "./textSearch.svelte";

  let { attempt }: { attempt: Attempt } = $props();

  const label = $derived(t("search.fetchingText"));
  const running = $derived(jobs.running.find((job) => job.label === label));

  async function fetchText() {
    try {
      const problems = await jobs.run(label, (job) =>
        call("read_unread_text", { job, extent: { kind: "project" } }),
      );
      if (problems.length > 0) report(t("search.textNotFetched"), problems);
    } finally {
      await textSearch.search();
    }
  }
</script>

<div class="caution line" role="note">
  <p class="grow">{t("search.unread", { count: textSearch.unread })}</p>
  {#if running}<JobStatus job={running} />{:else}
    <button type="button" class="button" onclick={() => attempt.run(fetchText)}>
      {t("search.fetchText")}
    </button>
  {/if}
</div>

<style>
  div {
    min-height: 42px;
    margin: 0 12px 6px;
    padding-block: 6px;
  }
</style>
