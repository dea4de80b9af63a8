<!-- Switches to a recent project, a new one or one from a file. -->
<script lang="ts">
  import { fileName } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { session } from "../../state/session.svelte";
  import { switchProject } from "./lifecycle";
  import { createProject, openProject } from "./projectFiles";

  let { close }: Closable = $props();

  const others = session.current.recent.filter((path) => path !== session.current.project);

  function leave(go: () => Promise<void>) {
    close();
    go().catch(notices.fail);
  }
</script>

<Dialog title={t("projects.title")} {close} width={520}>
  <section>
    <h3 class="soft small">{t("projects.current")}</h3>
    <p><strong>{session.current.name}</strong></p>
    <p class="soft small selectable">{session.current.project}</p>
  </section>
  <section>
    <h3 class="soft small">{t("projects.recent")}</h3>
    {#each others as path (path)}
      <button type="button" class="recent" onclick={() => leave(() => switchProject(path, false))}>
        <strong class="clipped">{fileName(path).replace(/\.postil$/, "")}</strong>
        <span class="soft small clipped">{path}</span>
      </button>
    {:else}
      <p class="soft">{t("projects.none")}</p>
    {/each}
  </section>
  {#snippet buttons()}
    <button type="button" class="button" onclick={() => leave(createProject)}>
      {t("action.newProject")}
    </button>
    <button type="button" class="button" onclick={() => leave(openProject)}>
      {t("action.openProject")}
    </button>
  {/snippet}
</Dialog>

<style>
  strong {
    font-weight: 600;
  }
  .recent {
    display: grid;
    width: calc(100% + 16px);
    margin-inline: -8px;
    padding: 6px 8px;
  }
  .recent:hover {
    background: var(--hover);
  }
</style>
