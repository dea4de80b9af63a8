<!-- A warning across the top of a pane, with buttons for what can be done. -->
<script lang="ts">
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
  import type { Snippet } from "svelte";

  interface Props {
    title: string;
    message: string;
    severe?: boolean;
    children?: Snippet;
  }
  let { title, message, severe = false, children }: Props = $props();
</script>

<div class={["banner", { severe }]} role={severe ? "alert" : "status"}>
  <TriangleAlert size={17} aria-hidden="true" />
  <div class="grow">
    <h3>{title}</h3>
    <p class="selectable">{message}</p>
    {#if children}<div class="line buttons">{@render children()}</div>{/if}
  </div>
</div>

<style>
  .banner {
    display: flex;
    flex: none;
    gap: 10px;
    padding: 10px 14px;
    border-bottom: 1px solid var(--line);
    background: var(--warning-soft);
    color: var(--warning);
  }
  .severe {
    background: var(--danger-soft);
    color: var(--danger);
  }
  p,
  .buttons {
    color: var(--text);
  }
  .buttons {
    flex-wrap: wrap;
    margin-top: 8px;
  }
  .buttons:not(:has(:global(*))) {
    display: none;
  }
</style>
