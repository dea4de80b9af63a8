<script lang="ts">
  import { installMenu } from "../actions/nativeMenu.svelte";
  import { asFailure } from "../api/call";
  import { notices } from "../feedback/notices.svelte";
  import { t } from "../i18n/t";
  import { start } from "../project/lifecycle";
  import Banner from "../widgets/Banner.svelte";
  import { isTextField } from "../widgets/focus";
  import Workspace from "./Workspace.svelte";

  const started = start();
  installMenu().catch(notices.fail);

  /** The web view's own menu offers "Reload" and "Back"; it is of use only on text. */
  function oncontextmenu(event: MouseEvent) {
    if (!isTextField(event.target) && getSelection()?.isCollapsed) event.preventDefault();
  }
</script>

<svelte:window {oncontextmenu} />

{#await started then}
  <Workspace />
{:catch error}
  <Banner severe title={t("app.failed")} message={asFailure(error).message} />
{/await}
