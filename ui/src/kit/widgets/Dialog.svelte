<!-- The frame of every dialog: a title, a body, a place for failures, and buttons. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import { onMount, type Snippet } from "svelte";
  import { t } from "../messages/t";
  import { Attempt } from "./attempt.svelte";
  import IconButton from "./IconButton.svelte";
  import { type Closable, dialogHistories } from "./openDialog";

  interface Props extends Closable {
    title: string;
    width?: number;
    /** The main button. If `run` throws, the dialog stays open and shows why. */
    submit?: { label: string; run: () => unknown; disabled?: boolean };
    /** Shared by the dialog's other buttons, so that their failures show in the same place. */
    attempt?: Attempt;
    /** Undo and redo, for a dialog that has its own. */
    step?: (direction: "undo" | "redo") => void;
    /** Escape comes here first. True if it has ended something, and the dialog is to stay. */
    escape?: () => boolean;
    /** Closing loses nothing, so its button does not say Cancel. */
    keepsWork?: boolean;
    children: Snippet;
    buttons?: Snippet;
  }
  let {
    title,
    width = 460,
    submit,
    attempt = new Attempt(),
    step,
    escape,
    keepsWork = false,
    close,
    children,
    buttons,
  }: Props = $props();

  const id = $props.id();
  let dialog: HTMLDialogElement;

  onMount(() => {
    dialog.showModal();
    if (step) dialogHistories.set(dialog, step);
    const field =
      dialog.querySelector<HTMLElement>(".body > :not(details) .input") ??
      dialog.querySelector<HTMLElement>(".body :checked");
    const list = dialog.querySelector<HTMLElement>(".body [role=listbox]");
    (field ?? list ?? dialog.querySelector<HTMLElement>("footer > :last-child"))?.focus();
  });

  async function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    if (submit && !attempt.busy && (await attempt.run(submit.run))) close();
  }
</script>

<dialog
  bind:this={dialog}
  class={{ busy: attempt.busy }}
  style:width="{width}px"
  aria-labelledby={id}
  onclose={close}
  oncancel={(event) => escape?.() && event.preventDefault()}
>
  <form {onsubmit}>
    <header class="line">
      <h2 {id} class="grow clipped" dir="auto">{title}</h2>
      <IconButton icon={X} label={t("dialog.close")} onclick={close} />
    </header>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (long content is scrolled by keyboard) -->
    <div class="body stack" tabindex={submit ? undefined : 0}>
      {@render children()}
    </div>
    {#if attempt.problem}<p class="problem selectable" role="alert">{attempt.problem}</p>{/if}
    <footer class="line">
      {@render buttons?.()}
      <span class="grow"></span>
      <button type="button" class="button" onclick={close}>
        {t(submit && !keepsWork ? "dialog.cancel" : "dialog.close")}
      </button>
      {#if submit}
        <button class="button primary" disabled={submit.disabled || attempt.busy}>
          {submit.label}
        </button>
      {/if}
    </footer>
  </form>
</dialog>

<style>
  dialog {
    max-width: calc(100vw - 48px);
    background: var(--panel);
  }
  .busy {
    cursor: progress;
  }
  form {
    display: flex;
    flex-direction: column;
    max-height: calc(100vh - 72px);
  }
  header {
    padding: 12px 12px 6px 20px;
  }
  h2 {
    font-size: 15px;
  }
  .body {
    padding: 4px 20px 18px;
    overflow: hidden auto;
  }
  .body > :global(*) {
    flex-shrink: 0;
  }
  p {
    flex: none;
    max-height: 30vh;
    padding: 10px 20px;
    overflow: hidden auto;
    background: var(--danger-soft);
  }
  footer {
    flex-wrap: wrap;
    padding: 12px 20px;
    border-top: 1px solid var(--line);
  }
</style>
