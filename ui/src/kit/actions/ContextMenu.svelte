<!-- A menu that floats at a point. It is a modal dialog, so that no key reaches the page beneath. -->
<script lang="ts" module>
  export interface MenuItem {
    label: string;
    run: () => unknown;
    enabled?: boolean;
    checked?: boolean;
    shortcut?: string;
  }
</script>

<script lang="ts">
  import Check from "@lucide/svelte/icons/check";
  import { onMount } from "svelte";
  import type { Point } from "../api/bindings";
  import { clamp } from "../geometry/points";
  import { folded } from "../messages/format";
  import { t } from "../messages/t";
  import type { Closable } from "../widgets/openDialog";
  import { keyCapsOf } from "./shortcuts";

  let { at, groups, close }: { at: Point; groups: MenuItem[][] } & Closable = $props();

  const MARGIN = 6;
  let dialog: HTMLDialogElement;

  onMount(() => {
    dialog.showModal();
    const { width, height } = dialog.getBoundingClientRect();
    const left = at[0] + width + MARGIN > innerWidth ? at[0] - width : at[0];
    dialog.style.left = `${Math.max(MARGIN, left)}px`;
    dialog.style.top = `${clamp(at[1], MARGIN, innerHeight - height - MARGIN)}px`;
  });

  function choose({ run }: MenuItem) {
    dialog.close();
    close();
    run();
  }

  function onkeydown(event: KeyboardEvent) {
    const all = [...dialog.querySelectorAll<HTMLElement>("button:enabled")];
    const index = all.findIndex((one) => one === document.activeElement);
    const onward = [...all.slice(index + 1), ...all.slice(0, index + 1)];
    const moves: Record<string, HTMLElement | undefined> = {
      ArrowDown: onward[0],
      ArrowUp: all.at(Math.max(index, 0) - 1),
      Home: all[0],
      End: all.at(-1),
    };
    const byLetter = () => onward.find((one) => folded(one.innerText)[0] === folded(event.key));
    const next = moves[event.key] ?? byLetter();
    if (!next && event.key !== "Tab") return;
    event.preventDefault();
    next?.focus();
  }
</script>

<dialog
  bind:this={dialog}
  aria-label={t("contextMenu.label")}
  onclose={close}
  oncontextmenu={(event) => event.preventDefault()}
  onpointerdown={({ target }) => target === dialog && dialog.close()}
  {onkeydown}
>
  <div role="menu" aria-label={t("contextMenu.label")}>
    {#each groups as group, index (group)}
      {#if index > 0}<hr />{/if}
      {#each group as item (item)}
        <button
          class="line"
          role={item.checked === undefined ? "menuitem" : "menuitemcheckbox"}
          aria-checked={item.checked}
          disabled={item.enabled === false}
          onpointermove={({ currentTarget }) => currentTarget.focus()}
          onclick={() => choose(item)}
        >
          {#if item.checked}<Check size={14} aria-hidden="true" />{/if}
          <span class="grow clipped" dir="auto">{item.label}</span>
          {#if item.shortcut}
            <span
              class="soft small"
              aria-hidden="true"
              data-keys={keyCapsOf(item.shortcut).join("+")}
            ></span>
          {/if}
        </button>
      {/each}
    {/each}
  </div>
</dialog>

<style>
  dialog {
    position: fixed;
    inset: 0 auto auto 0;
    width: max-content;
    min-width: 190px;
    max-width: 380px;
    max-height: calc(100vh - 12px);
    margin: 0;
    background: var(--raised);
  }
  dialog::backdrop {
    background: none;
  }
  div {
    padding: 4px;
  }
  button {
    position: relative;
    gap: 24px;
    width: 100%;
    height: 26px;
    padding: 0 10px 0 26px;
    outline: none;
    text-align: left;
  }
  button:focus {
    background: var(--accent-soft);
  }
  button > :global(svg) {
    position: absolute;
    left: 7px;
  }
  [data-keys]::after {
    content: attr(data-keys);
  }
  hr {
    margin: 4px 6px;
    border: 0;
    border-top: 1px solid var(--line);
  }
</style>
