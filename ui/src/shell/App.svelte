<script lang="ts">
  import { installMenu } from "../actions/nativeMenu.svelte";
  import { page } from "../annotations/page.svelte";
  import { asFailure } from "../api/call";
  import { notices } from "../feedback/notices.svelte";
  import { t } from "../i18n/t";
  import { start } from "../project/lifecycle";
  import Banner from "../widgets/Banner.svelte";
  import { isTextField } from "../widgets/focus";
  import Workspace from "./Workspace.svelte";

  let started = $state(false);
  let failure = $state<string | null>(null);
  start().then(
    () => (started = true),
    (error) => (failure = asFailure(error).message),
  );
  // A page is shown as soon as it is known, while its annotations are still on their way.
  $effect(() => {
    if (page.canvas) started = true;
  });
  installMenu().catch(notices.fail);

  /** The web view's own menu offers "Reload" and "Back"; it is of use only on text. */
  function oncontextmenu(event: MouseEvent) {
    if (!isTextField(event.target) && getSelection()?.isCollapsed) event.preventDefault();
  }
</script>

<svelte:window {oncontextmenu} />

{#if failure}<Banner severe title={t("app.failed")} message={failure} />{:else if started}<Workspace
  />{/if}
