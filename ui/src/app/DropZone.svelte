<!-- Takes files that are dropped on the window: a project is opened, and anything else added. -->
<script lang="ts">
  import { getCurrentWebview } from "@tauri-apps/api/webview";
  import { openLocations } from "../features/projects/lifecycle";
  import { t } from "../kit/messages/t";
  import { notices } from "../kit/notices/notices.svelte";

  let over = $state(false);

  $effect(() => {
    const listening = getCurrentWebview().onDragDropEvent(({ payload }) => {
      if (payload.type === "over") return;
      over = payload.type === "enter" && payload.paths.length > 0;
      if (payload.type === "drop") openLocations(payload.paths).catch(notices.fail);
    });
    return () => void listening.then((stop) => stop());
  });
</script>

{#if over}
  <div><p class="floating">{t("drop.hint")}</p></div>
{/if}

<style>
  div {
    position: fixed;
    inset: 0;
    z-index: 10;
    display: grid;
    place-items: center;
    border: 3px solid var(--accent);
    background: var(--scrim);
    pointer-events: none;
  }
  p {
    padding: 16px 24px;
    font-size: 15px;
    font-weight: 600;
  }
</style>
