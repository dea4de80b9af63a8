<!-- The further addresses under which a Heratio site files the annotations of one page. -->
<script lang="ts">
  import Trash2 from "@lucide/svelte/icons/trash-2";
  import type { CanvasView, PageName } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { jobs } from "../../kit/notices/jobs.svelte";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { onEnter } from "../../kit/widgets/onEnter";
  import type { Closable } from "../../kit/widgets/openDialog";

  let { canvas, close }: { canvas: CanvasView } & Closable = $props();

  const attempt = new Attempt();
  let names = $state.raw<PageName[]>([]);
  let address = $state("");

  function changeAndList(change?: () => Promise<unknown>) {
    return attempt.run(async () => {
      await change?.();
      names = await call("page_names", { canvas: canvas.key });
    });
  }
  void changeAndList();

  async function add() {
    const args = { canvas: canvas.key, address: address.trim() };
    if (!args.address) return;
    const measure = () =>
      jobs.run(t("pageNames.job"), (job) => call("add_page_name", { job, ...args }));
    if (await changeAndList(measure)) address = "";
  }

  const remove = (name: string) =>
    changeAndList(() => call("remove_page_name", { canvas: canvas.key, name }));
</script>

<Dialog title={t("pageNames.title", { page: canvas.label })} {close} {attempt} width={560}>
  <p class="soft">{t("pageNames.explanation")}</p>
  {#if names.length > 0}
    <ul class="ruled">
      {#each names as { iri, size: [width, height] } (iri)}
        <li class="line">
          <div class="grow">
            <p class="selectable">{iri}</p>
            <p class="soft small">{t("pageNames.size", { width, height })}</p>
          </div>
          <IconButton
            icon={Trash2}
            label={t("editor.remove", { body: iri })}
            onclick={() => remove(iri)}
          />
        </li>
      {/each}
    </ul>
  {/if}
  <div class="line adding">
    <div class="grow">
      <Field label={t("pageNames.address")}>
        <input
          class="input"
          type="url"
          spellcheck="false"
          bind:value={address}
          onkeydown={onEnter(add)}
        />
      </Field>
    </div>
    <button type="button" class="button" disabled={!address.trim() || attempt.busy} onclick={add}>
      {t("address.add")}
    </button>
  </div>
</Dialog>

<style>
  .adding {
    align-items: end;
  }
</style>
