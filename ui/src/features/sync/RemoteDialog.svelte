<!-- Adds a remote or changes its settings, and tests it. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { Remote, RemoteCheck, RemoteSettings, Sharing } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import Checkbox from "../../kit/widgets/Checkbox.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import { headerLines } from "../../kit/widgets/headerLines";
  import type { Closable } from "../../kit/widgets/openDialog";
  import RadioGroup from "../../kit/widgets/RadioGroup.svelte";
  import { library } from "../../state/library.svelte";
  import { remotes } from "./remotes.svelte";
  import { signIn } from "./signingIn";

  let {
    remote,
    sharing: stored,
    close,
  }: { remote: Remote | null; sharing: Sharing } & Closable = $props();

  const KINDS = ["heratio", "wap", "annotator"] as const;
  const VISIBILITIES = ["private", "project", "public"] as const;
  const VIEWERS = ["manifest", "record"] as const;
  const STANDARD_URLS = {
    create: "/annotations",
    read: "/annotations/:id",
    update: "/annotations/:id",
    destroy: "/annotations/:id",
    search: "/search",
  };
  const OPERATIONS = ["create", "read", "update", "destroy", "search"] as const;

  const form = $state<RemoteSettings>({
    name: "",
    kind: "heratio",
    url: "",
    sources: null,
    readOnly: false,
    automatic: false,
    visibility: "private",
    projectId: null,
    tokenUrl: null,
    emulateHttp: false,
    emulateJson: false,
    ...untrack(() => remote),
  });
  const sharing = $state({ ...untrack(() => stored) });
  const urls = $state({ ...STANDARD_URLS, ...form.urls });
  let headers = $state("");
  let checked = $state.raw<RemoteCheck | null>(null);
  const attempt = new Attempt();

  const host = $derived(/\/\/([^/:]+)/.exec(form.url)?.[1]);

  function settings(): RemoteSettings {
    const url = form.url.trim();
    const annotator = form.kind === "annotator";
    return {
      ...$state.snapshot(form),
      url,
      name: form.name.trim() || host || url,
      tokenUrl: (annotator && form.tokenUrl?.trim()) || null,
      urls: annotator ? { ...urls } : null,
    };
  }

  async function check() {
    checked = null;
    checked = await call("check_remote", { settings: settings(), headers: headerLines(headers) });
  }

  async function run() {
    await call("save_remote", {
      key: remote?.key ?? null,
      settings: settings(),
      sharing: { ...sharing },
      headers: headerLines(headers),
    });
    await remotes.refresh();
  }

  function include(key: number, included: boolean) {
    const others = form.sources?.filter((other) => other !== key) ?? [];
    form.sources = included ? [...others, key] : others;
  }
</script>

<Dialog
  title={remote?.name ?? t("remote.add")}
  {close}
  {attempt}
  width={560}
  submit={{ label: t("remote.save"), run }}
>
  <RadioGroup
    legend={t("remote.kind")}
    options={KINDS.map((value) => ({
      value,
      label: t(`remote.${value}`),
      hint: t(`remote.${value}.hint`),
    }))}
    bind:chosen={form.kind}
  />
  <div class="pair">
    <Field label={t(`remote.${form.kind}.url`)}>
      <input
        class="input"
        type="url"
        required
        spellcheck="false"
        bind:value={form.url}
        oninput={() => (checked = null)}
      />
    </Field>
    <Field label={t("remote.name")}>
      <input class="input" placeholder={host} bind:value={form.name} />
    </Field>
  </div>
  {#if form.kind === "heratio"}
    <RadioGroup
      legend={t("remote.visibility")}
      options={VISIBILITIES.map((value) => ({ value, label: t(`remote.${value}`) }))}
      bind:chosen={form.visibility}
    />
    {#if form.visibility === "project"}
      <p class="caution">{t("remote.projectHint")}</p>
      <Field label={t("remote.projectId")}>
        <input class="input number" type="number" min="1" required bind:value={form.projectId} />
      </Field>
    {/if}
    <div>
      <RadioGroup
        legend={t("viewer.legend")}
        options={VIEWERS.map((value) => ({ value, label: t(`viewer.${value}`) }))}
        bind:chosen={sharing.viewer}
      />
      <p class="soft small">{t(`viewer.${sharing.viewer}.hint`)} {t("viewer.readsBoth")}</p>
    </div>
  {/if}
  <div class="field">
    <span>{t("remote.behaviour")}</span>
    <Checkbox label={t("remote.automatic")} bind:checked={form.automatic} />
    <Checkbox label={t("remote.readOnly")} bind:checked={form.readOnly} />
    <Checkbox
      label={t("remote.someSources")}
      bind:checked={() => form.sources !== null, (some) => (form.sources = some ? [] : null)}
    />
    {#if form.sources}
      <div class="sources">
        {#each library.childrenOf(null) as { key, label } (key)}
          <Checkbox
            {label}
            bind:checked={() => form.sources?.includes(key) ?? false, (on) => include(key, on)}
          />
        {/each}
      </div>
    {/if}
  </div>
  <details>
    <summary class="soft">{t("remote.advanced")}</summary>
    <div class="stack">
      <div>
        <Checkbox label={t("remote.forwardRemotes")} bind:checked={sharing.forwardRemotes} />
        <Checkbox label={t("remote.forwardManifests")} bind:checked={sharing.forwardManifests} />
      </div>
      <Field label={t("address.headers")} hint={t("address.headersHint")}>
        <textarea class="input code" rows="2" spellcheck="false" bind:value={headers}></textarea>
      </Field>
      {#if form.kind === "annotator"}
        <Field label={t("remote.tokenUrl")}>
          <input class="input" type="url" bind:value={form.tokenUrl} />
        </Field>
        <div class="pair">
          {#each OPERATIONS as operation (operation)}
            <Field label={t("remote.path", { operation })}>
              <input class="input code" bind:value={urls[operation]} />
            </Field>
          {/each}
        </div>
        <Checkbox label={t("remote.emulateHttp")} bind:checked={form.emulateHttp} />
        <Checkbox label={t("remote.emulateJson")} bind:checked={form.emulateJson} />
      {/if}
    </div>
  </details>
  {#if checked}
    <p
      role="status"
      class={checked.signedIn ? "good" : "caution"}
      {@attach (line) => line.scrollIntoView({ block: "nearest" })}
    >
      {t(checked.signedIn ? "remote.ready" : "remote.wantsSignIn")}
    </p>
  {/if}
  {#snippet buttons()}
    {const disabled = $derived(attempt.busy || !form.url.trim())}
    <button type="button" class="button" {disabled} onclick={() => attempt.run(check)}>
      {t("remote.test")}
    </button>
    <button
      type="button"
      class="button"
      {disabled}
      onclick={() => attempt.run(async () => (await signIn(settings())) && check())}
    >
      {t("signIn.open")}
    </button>
  {/snippet}
</Dialog>

<style>
  .pair {
    display: grid;
    grid-template-columns: 3fr 2fr;
    gap: 12px;
  }
  .sources {
    max-height: 130px;
    padding-left: 22px;
    overflow: hidden auto;
  }
</style>
