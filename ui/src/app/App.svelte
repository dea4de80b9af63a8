<!-- The root component: starts the session and the menu bar, and then shows the workspace. -->
<script lang="ts">
  import { getCurrentWindow } from "@tauri-apps/api/window";
  import { reportUnexpected } from "../features/diagnostics/unexpectedErrors";
  import { startSession } from "../features/projects/lifecycle";
  import { asFailure } from "../kit/api/call";
  import { t } from "../kit/messages/t";
  import { notices } from "../kit/notices/notices.svelte";
  import Banner from "../kit/widgets/Banner.svelte";
  import { panes } from "../state/panes.svelte";
  import { theme } from "../state/theme.svelte";
  import { installMenu } from "./nativeMenu.svelte";
  import Workspace from "./Workspace.svelte";

  let started = $state(false);
  let failure = $state<string | null>(null);
  const starting = startSession().then(
    () => (started = true),
    (error) => (failure = asFailure(error).message),
  );
  // A page is shown as soon as it is known, while its annotations are still on their way.
  $effect(() => {
    if (panes.active.canvas) started = true;
  });
  void installMenu(starting.then(pictureIsShown));

  /** Waits only a moment for one that is slow to come. */
  async function pictureIsShown() {
    const [pause, deadline] = [25, performance.now() + 1000];
    do await new Promise((resume) => setTimeout(resume, pause));
    while (document.querySelector("[data-painted=false]") && performance.now() < deadline);
  }

  $effect.pre(() => void (document.documentElement.dataset.theme = theme.current));
  // The menu bar and the file dialogs are the system's, and have to be told.
  let told: typeof theme.chosen = null;
  $effect(() => {
    if (theme.chosen !== told)
      getCurrentWindow()
        .setTheme((told = theme.chosen))
        .catch(notices.fail);
  });
</script>

<!-- An error event without an error is only a warning, such as that of a resize observer. -->
<svelte:window
  onerror={(event) => event instanceof ErrorEvent && event.error && reportUnexpected(event.error)}
  onunhandledrejection={({ reason }) => reportUnexpected(reason)}
/>

{#if failure}<Banner severe title={t("app.failed")} message={failure} />{:else if started}<Workspace
  />{/if}
