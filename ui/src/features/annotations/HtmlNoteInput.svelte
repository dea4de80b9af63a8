<!-- Edits a note that is stored as HTML, with its formatting shown and never its tags. -->
<script lang="ts">
  import type { HTMLAttributes } from "svelte/elements";
  import { call } from "../../kit/api/call";
  import { notices } from "../../kit/notices/notices.svelte";

  interface Props extends HTMLAttributes<HTMLDivElement> {
    value: string;
    /** Given the new HTML, or nothing at all once the words are gone. */
    onedit: (html: string) => void;
  }
  let { value, onedit, ...rest }: Props = $props();

  let box: HTMLDivElement;
  /** The value that the box shows. Putting that in again would move the cursor. */
  let shown: string | undefined;

  async function show(wanted: string) {
    const html = await call("render_body", { value: wanted, format: "text/html" });
    if (wanted !== value || wanted === shown) return;
    shown = wanted;
    // eslint-disable-next-line svelte/no-dom-manipulating -- the browser owns an editable box's content
    box.innerHTML = html;
    if (document.activeElement === box) putCursorAtEnd();
  }

  function putCursorAtEnd() {
    getSelection()?.selectAllChildren(box);
    getSelection()?.collapseToEnd();
  }

  let loading: Promise<unknown> = Promise.resolve();
  $effect(() => {
    if (value !== shown) loading = show(value).catch(notices.fail);
  });

  export async function focus() {
    await loading;
    box.focus();
    putCursorAtEnd();
  }

  function oninput() {
    shown = box.textContent?.trim() ? box.innerHTML : "";
    onedit(shown);
  }

  /** Only text is taken from the clipboard, since markup from there has not been sanitised. */
  function onpaste(event: ClipboardEvent) {
    event.preventDefault();
    document.execCommand("insertText", false, event.clipboardData?.getData("text/plain"));
  }
</script>

<!-- Typing is refused until the box shows the stored note, which it would otherwise replace. -->
<div
  bind:this={box}
  class="input prose selectable"
  role="textbox"
  tabindex="0"
  aria-multiline="true"
  contenteditable="true"
  dir="auto"
  onbeforeinput={(event) => value !== shown && event.preventDefault()}
  {oninput}
  {onpaste}
  ondrop={(event) => event.preventDefault()}
  {...rest}
></div>

<style>
  div {
    min-height: 64px;
    cursor: text;
  }
</style>
