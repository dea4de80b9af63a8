<!-- Downloads a IIIF source's pages, with an estimate of their size. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { PageRange, SourceView } from "../../kit/api/bindings";
  import { asFailure, call } from "../../kit/api/call";
  import { formatBytes } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import { jobs } from "../../kit/notices/jobs.svelte";
  import { notices } from "../../kit/notices/notices.svelte";
  import { report } from "../../kit/notices/report";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import RadioGroup from "../../kit/widgets/RadioGroup.svelte";

  let { source, close }: { source: SourceView } & Closable = $props();

  let whole = $state(true);
  const range = $state({ first: 1, last: untrack(() => source.canvases) });
  const valid = $derived(
    whole || (range.first >= 1 && range.first <= range.last && range.last <= source.canvases),
  );
  const pages = $derived<PageRange | null>(whole ? null : { ...range });

  function run() {
    const args = { source: source.key, pages };
    jobs
      .run(t("offline.job", { source: source.label }), (job) => call("download", { job, ...args }))
      .then(({ kept, problems }) => report(t("offline.kept", { count: kept }), problems))
      .catch(notices.fail);
  }
</script>

<Dialog
  title={t("offline.title")}
  {close}
  submit={{ label: t("offline.start"), run, disabled: !valid }}
>
  <p>{t("offline.explanation", { source: source.label })}</p>
  {#if source.canvases > 1}
    <RadioGroup
      legend={t("offline.which")}
      options={[
        { value: true, label: t("offline.all") },
        { value: false, label: t("offline.range") },
      ]}
      bind:chosen={whole}
    />
  {/if}
  {#if !whole}
    <div class="line">
      {#each ["first", "last"] as const as end (end)}
        <Field label={t(`offline.${end}`)}>
          <input
            class="input number"
            type="number"
            min="1"
            max={source.canvases}
            required
            bind:value={range[end]}
          />
        </Field>
      {/each}
    </div>
  {/if}
  <p class="soft" role="status">
    {#if valid}
      {#await call("download_estimate", { source: source.key, pages })}
        {t("offline.estimating")}
      {:then estimate}
        {t("offline.estimate", { count: estimate.pages, size: formatBytes(estimate.bytes) })}
      {:catch error}
        <span class="problem">{asFailure(error).message}</span>
      {/await}
    {:else}
      {t("offline.badRange", { last: source.canvases })}
    {/if}
  </p>
</Dialog>
