<!-- Pairs local scans with the canvases of a manifest on a server. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { LinkView, SourceView } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { jobs } from "../../kit/notices/jobs.svelte";
  import { notices } from "../../kit/notices/notices.svelte";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import { onEnter } from "../../kit/widgets/onEnter";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { remotes } from "./remotes.svelte";

  let { source, linked, close }: { source: SourceView; linked: LinkView[] } & Closable = $props();

  const attempt = new Attempt();
  let address = $state("");
  let firstPage = $state(1);
  /** What is shown: the links that exist, until a match is proposed. */
  let pages = $state.raw(untrack(() => linked));
  let proposed = $state.raw<{ manifest: string; remotePages: number } | null>(null);

  const pairings = $derived(
    pages.flatMap(({ canvas, remote }) => (remote ? [{ canvas, remote }] : [])),
  );
  const differing = $derived(pages.filter(({ aspectDiffers }) => aspectDiffers).length);

  async function propose() {
    const args = { source: source.key, manifest: address.trim(), offset: firstPage - 1 };
    const proposal = await jobs.run(t("link.job"), (job) =>
      call("propose_links", { job, ...args }),
    );
    pages = proposal.pages;
    proposed = { manifest: args.manifest, remotePages: proposal.remotePages };
  }

  async function run() {
    if (!proposed) return;
    await call("link", { pairings, manifest: proposed.manifest });
    await remotes.refresh();
    notices.tell(t("link.done", { count: pairings.length }));
  }

  const onkeydown = onEnter(() => attempt.run(propose));
</script>

<Dialog
  title={t("link.title", { source: source.label })}
  {close}
  {attempt}
  width={640}
  submit={{
    label: proposed ? t("link.submit", { count: pairings.length }) : t("link.start"),
    run,
    disabled: !proposed || pairings.length === 0,
  }}
>
  <p class="soft">{t("link.explanation")}</p>
  <div class="line fields">
    <div class="grow">
      <Field label={t("link.manifest")}>
        <input
          class="input"
          type="url"
          spellcheck="false"
          bind:value={address}
          oninput={() => (proposed = null)}
          {onkeydown}
        />
      </Field>
    </div>
    <Field label={t("link.firstPage")}>
      <input
        class="input number"
        type="number"
        min="1"
        bind:value={firstPage}
        oninput={() => (proposed = null)}
        {onkeydown}
      />
    </Field>
    <button
      type="button"
      class="button"
      disabled={!address.trim() || attempt.busy}
      onclick={() => attempt.run(propose)}
    >
      {t("link.match")}
    </button>
  </div>
  {#if proposed && proposed.remotePages !== pages.length}
    <p>{t("link.counts", { local: pages.length, remote: proposed.remotePages })}</p>
  {/if}
  {#if differing > 0}<p class="caution">{t("link.differing", { count: differing })}</p>{/if}
  <table class="table">
    <thead><tr><th>{t("link.local")}</th><th>{t("link.remote")}</th></tr></thead>
    <tbody>
      {#each pages as { canvas, label, remote, aspectDiffers } (canvas)}
        <tr>
          <td dir="auto">{label}</td>
          <td class={{ soft: !remote }}>
            {remote ? t("link.canvas", remote) : t("link.none")}
            {#if aspectDiffers}<span class="problem">{t("link.aspect")}</span>{/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</Dialog>

<style>
  .fields {
    align-items: end;
  }
</style>
