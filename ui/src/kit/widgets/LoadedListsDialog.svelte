<!-- Shows the lists of one kind that a project has loaded from files, and loads and removes them. -->
<script lang="ts">
  import Trash2 from "@lucide/svelte/icons/trash-2";
  import { t } from "../messages/t";
  import { askEncoding } from "./askEncoding";
  import { Attempt } from "./attempt.svelte";
  import Dialog from "./Dialog.svelte";
  import EmptyState from "./EmptyState.svelte";
  import { chooseFile } from "./fileDialogs";
  import type { Icon } from "./icon";
  import IconButton from "./IconButton.svelte";
  import type { Closable } from "./openDialog";

  type Entry = { name: string; size: string };
  interface Props extends Closable {
    /** The group of messages to use. */
    subject: "vocabularies" | "gazetteers";
    icon: Icon;
    extensions: string[];
    list: () => Promise<Entry[]>;
    load: (path: string, encoding: string | null) => Promise<unknown>;
    remove: (name: string) => Promise<unknown>;
  }
  let { subject, icon, extensions, list, load, remove, close }: Props = $props();

  const attempt = new Attempt();
  let entries = $state.raw<Entry[]>([]);

  function change(work: () => unknown) {
    return attempt.run(async () => {
      await work();
      entries = await list();
    });
  }
  void change(() => {});

  async function add() {
    const path = await chooseFile(t(`${subject}.choose`), {
      name: t(`files.${subject}`),
      extensions,
    });
    const encoding = path ? await askEncoding([path]) : undefined;
    if (path && encoding !== undefined) await load(path, encoding);
  }
</script>

<Dialog title={t(`${subject}.title`)} {close} {attempt}>
  {#if entries.length === 0}
    <EmptyState {icon} title={t(`${subject}.none`)} hint={t(`${subject}.hint`)} />
  {:else}
    <p class="soft">{t(`${subject}.hint`)}</p>
    <ul class="ruled">
      {#each entries as { name, size } (name)}
        <li class="line">
          <span class="grow clipped" dir="auto">{name}</span>
          <span class="soft small">{size}</span>
          <IconButton
            icon={Trash2}
            label={t("editor.remove", { body: name })}
            onclick={() => change(() => remove(name))}
          />
        </li>
      {/each}
    </ul>
  {/if}
  {#snippet buttons()}
    <button type="button" class="button" disabled={attempt.busy} onclick={() => change(add)}>
      {t(`${subject}.load`)}
    </button>
  {/snippet}
</Dialog>
