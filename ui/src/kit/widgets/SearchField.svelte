<!-- A field that narrows a list, with a button to clear it. -->
<script lang="ts">
  import Search from "@lucide/svelte/icons/search";
  import X from "@lucide/svelte/icons/x";
  import { t } from "../messages/t";
  import IconButton from "./IconButton.svelte";

  let { id, label, value = $bindable() }: { id: string; label: string; value: string } = $props();
</script>

<div class="search soft">
  <Search size={14} aria-hidden="true" />
  <input
    {id}
    class="input"
    aria-label={label}
    placeholder={label}
    autocomplete="off"
    spellcheck="false"
    bind:value
    onkeydown={(event) => event.key === "Escape" && (value = "")}
  />
  {#if value}
    <IconButton small icon={X} label={t("search.clear")} onclick={() => (value = "")} />
  {/if}
</div>

<style>
  .search {
    position: relative;
    flex: none;
    margin: 0 10px 8px;
  }
  .search > :global(svg) {
    position: absolute;
    top: 8px;
    left: 8px;
  }
  .search > :global(button) {
    position: absolute;
    top: 3px;
    right: 3px;
  }
  input {
    padding-inline: 28px;
    border-color: var(--line);
    color: var(--text);
    text-overflow: ellipsis;
  }
  input:placeholder-shown {
    padding-right: 4px;
  }
</style>
