<!-- Loads and removes the vocabularies whose terms are offered as tags. -->
<script lang="ts">
  import BookA from "@lucide/svelte/icons/book-a";
  import Trash2 from "@lucide/svelte/icons/trash-2";
  import type { Vocabulary } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { askEncoding } from "../../kit/widgets/askEncoding";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import { chooseFile } from "../../kit/widgets/fileDialogs";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";

  let { close }: Closable = $props();

  const attempt = new Attempt();
  let vocabularies = $state.raw<Vocabulary[]>([]);

  function change(work: () => unknown) {
    return attempt.run(async () => {
      await work();
      vocabularies = await call("vocabularies", {});
    });
  }
  void change(() => {});

  async function load() {
    const kind = {
      name: t("files.vocabularies"),
      extensions: ["csv", "tsv", "rdf", "xml", "ttl", "nt", "json", "jsonld"],
    };
    const path = await chooseFile(t("vocabularies.choose"), kind);
    const encoding = path ? await askEncoding([path]) : undefined;
    if (path && encoding !== undefined) await call("load_vocabulary", { path, encoding });
  }
</script>

<Dialog title={t("vocabularies.title")} {close} {attempt}>
  {#if vocabularies.length === 0}
    <EmptyState icon={BookA} title={t("vocabularies.none")} hint={t("vocabularies.hint")} />
  {:else}
    <p class="soft">{t("vocabularies.hint")}</p>
    <ul class="ruled">
      {#each vocabularies as { name, terms } (name)}
        <li class="line">
          <span class="grow clipped" dir="auto">{name}</span>
          <span class="soft small">{t("vocabularies.terms", { count: terms })}</span>
          <IconButton
            icon={Trash2}
            label={t("editor.remove", { body: name })}
            onclick={() => change(() => call("remove_vocabulary", { name }))}
          />
        </li>
      {/each}
    </ul>
  {/if}
  {#snippet buttons()}
    <button type="button" class="button" disabled={attempt.busy} onclick={() => change(load)}>
      {t("vocabularies.load")}
    </button>
  {/snippet}
</Dialog>
