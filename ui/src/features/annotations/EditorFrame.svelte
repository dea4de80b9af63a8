<!-- The frame of the editors of one annotation and of many: a header, fields that scroll, and the review buttons. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import type { HTMLAttributes } from "svelte/elements";
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import { t } from "../../kit/messages/t";
  import { usePane } from "../../state/panes.svelte";

  interface Props extends HTMLAttributes<HTMLElement> {
    header: Snippet;
    children: Snippet;
    /** Buttons at the end of the foot. */
    foot?: Snippet;
  }
  let { header, children, foot, ...attributes }: Props = $props();

  const pane = usePane();

  function onkeydown(event: KeyboardEvent) {
    const done = event.key === "Enter" && (event.ctrlKey || event.metaKey);
    if (event.defaultPrevented || event.isComposing || !(done || event.key === "Escape")) return;
    event.preventDefault();
    pane.focus();
  }
</script>

<section {...attributes} {onkeydown}>
  <header class="bar">{@render header()}</header>
  <div class="fields stack">{@render children()}</div>
  <div class="line foot">
    <span class="soft small">{t("filter.review")}</span>
    <ActionButton id="markPending" /><ActionButton id="approve" /><ActionButton id="reject" />
    <span class="grow"></span>
    {@render foot?.()}
  </div>
</section>

<style>
  section {
    display: flex;
    flex: 1 1 auto;
    flex-direction: column;
    min-height: 0;
  }
  header {
    padding-left: 14px;
  }
  .fields {
    flex: 1 1 auto;
    gap: 8px;
    padding: 0 14px 12px;
    overflow: hidden auto;
  }
  .foot {
    flex: none;
    gap: 2px;
    padding: 2px 8px 2px 14px;
    border-top: 1px solid var(--line);
  }
  .foot .small {
    margin-right: 4px;
  }
</style>
