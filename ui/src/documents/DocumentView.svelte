<script lang="ts">
  import Caps from "../actions/Caps.svelte";
  import { perform } from "../actions/perform";
  import { isEnabled } from "../actions/registry";
  import { asFailure, call } from "../api/call";
  import { t } from "../i18n/t";
  import Banner from "../widgets/Banner.svelte";
  import { marked } from "./marked.svelte";
  import TableView from "./TableView.svelte";
  import TextView from "./TextView.svelte";

  let { canvas, kind }: { canvas: number; kind: "text" | "table" } = $props();

  $effect(() => () => void queueMicrotask(() => (marked.current = null)));
</script>

{#snippet failed(error: unknown)}
  <Banner title={t("state.unsupported")} message={asFailure(error).message} />
{/snippet}

{#if kind === "text"}
  {#await call("text_blocks", { canvas }) then blocks}<TextView
      {blocks}
    />{:catch error}{@render failed(error)}{/await}
{:else}
  {#await call("table_sheets", { canvas }) then sheets}<TableView
      {canvas}
      {sheets}
    />{:catch error}{@render failed(error)}{/await}
{/if}
{#if marked.current}
  <!-- A press here must not take the selection away from the text. -->
  <div class="floating line" role="presentation" onmousedown={(event) => event.preventDefault()}>
    <button class="button quiet" onclick={() => perform("annotateMarked")}>
      {t("action.annotateMarked")}
      <Caps shortcut="Enter" />
    </button>
    {#if isEnabled("movePassage")}
      <button class="button quiet" onclick={() => perform("movePassage")}>
        {t("action.movePassage")}
      </button>
    {/if}
  </div>
{/if}

<style>
  div {
    position: absolute;
    inset: auto 0 18px;
    z-index: 3;
    width: fit-content;
    margin: auto;
    padding: 4px;
  }
</style>
