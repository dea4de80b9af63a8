<!-- Lists the project's remotes, to edit, sign out of or remove. -->
<script lang="ts">
  import Cloud from "@lucide/svelte/icons/cloud";
  import LogOut from "@lucide/svelte/icons/log-out";
  import Pencil from "@lucide/svelte/icons/pencil";
  import Trash2 from "@lucide/svelte/icons/trash-2";
  import type { Remote } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { formatDate } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import ConfirmDialog from "../../kit/widgets/ConfirmDialog.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { type Closable, openDialog } from "../../kit/widgets/openDialog";
  import { editRemote } from "./editRemote";
  import { remotes } from "./remotes.svelte";

  let { close }: Closable = $props();

  const attempt = new Attempt();
  const edit = (remote: Remote | null) => attempt.run(() => editRemote(remote));

  async function signOut(settings: Remote) {
    await call("sign_in_with_token", { settings, token: null });
    remotes.signedOut.add(settings.name);
  }

  function remove({ name }: Remote) {
    return openDialog(ConfirmDialog, {
      title: t("removal.title", { source: name }),
      message: t("remotes.removal"),
      label: t("removal.confirm"),
      run: () => call("remove_remote", { name }).then(() => remotes.refresh()),
    });
  }
</script>

<Dialog title={t("remotes.title")} {close} {attempt} width={540}>
  {#if remotes.list.length === 0}
    <EmptyState icon={Cloud} title={t("remotes.none")} hint={t("remotes.noneHint")} />
  {:else}
    <ul class="ruled">
      {#each remotes.list as remote (remote.key)}
        {const { name, kind, url, lastSynced } = $derived(remote)}
        <li class="line">
          <div class="grow">
            <h3 class="clipped">{name}</h3>
            <p class="soft small clipped">{t(`remote.${kind}`)} · {url}</p>
            <p class="soft small">
              {#if remotes.signedOut.has(name)}{t("remotes.signedOut")}
              {:else if lastSynced}{t("remotes.lastSynced", { date: formatDate(lastSynced) })}
              {:else}{t("remotes.never")}{/if}
            </p>
          </div>
          <IconButton
            icon={Pencil}
            label={t("editor.edit", { body: name })}
            onclick={() => edit(remote)}
          />
          <IconButton
            icon={LogOut}
            label={t("remotes.signOut", { remote: name })}
            onclick={() => attempt.run(() => signOut(remote))}
          />
          <IconButton
            icon={Trash2}
            label={t("editor.remove", { body: name })}
            onclick={() => remove(remote)}
          />
        </li>
      {/each}
    </ul>
  {/if}
  {#snippet buttons()}
    <button type="button" class="button" onclick={() => edit(null)}>{t("action.addRemote")}</button>
  {/snippet}
</Dialog>
