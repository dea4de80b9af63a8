<!-- Shows the current notices over the bottom of the viewer. -->
<script lang="ts">
  import CircleAlert from "@lucide/svelte/icons/circle-alert";
  import X from "@lucide/svelte/icons/x";
  import { t } from "../messages/t";
  import IconButton from "../widgets/IconButton.svelte";
  import { notices } from "./notices.svelte";
</script>

<div class="notices" aria-live="polite">
  {#each notices.list as notice (notice)}
    <div class="notice line floating" role={notice.failed ? "alert" : undefined}>
      {#if notice.failed}
        <span class="problem line"><CircleAlert size={17} aria-hidden="true" /></span>
      {/if}
      <p class="grow selectable">{notice.message}</p>
      {#if notice.button}
        <button
          class="button quiet"
          onclick={() => {
            notice.button?.run();
            notices.dismiss(notice);
          }}
        >
          {notice.button.label}
        </button>
      {/if}
      <IconButton
        small
        icon={X}
        label={t("notice.dismiss")}
        onclick={() => notices.dismiss(notice)}
      />
    </div>
  {/each}
</div>

<style>
  .notices {
    position: absolute;
    inset: auto 16px calc(62px + var(--notices-above, 0px));
    z-index: 3;
    display: flex;
    flex-direction: column;
    align-items: center;
    gap: 6px;
    pointer-events: none;
  }
  .notice {
    max-width: 520px;
    padding: 6px 6px 6px 14px;
  }
  /* A notice lies over the page, and must not stop a shape from being drawn under it. */
  .notice :global(button),
  [role="alert"] {
    pointer-events: auto;
  }
  [role="alert"] {
    border-color: var(--danger);
  }
</style>
