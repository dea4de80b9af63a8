<!-- A shortcut, drawn as the keys to press. -->
<script lang="ts">
  import { keyCapsOf } from "./shortcuts";

  let { shortcut }: { shortcut: string } = $props();
</script>

<span>
  {#each keyCapsOf(shortcut) as cap (cap)}<kbd>{cap}</kbd>{/each}
</span>

<style>
  span {
    display: inline-flex;
    flex: none;
    gap: 3px;
  }
  kbd {
    min-width: 20px;
    padding: 0 5px;
    border: 1px solid var(--line-strong);
    border-radius: 4px;
    background: var(--raised);
    color: var(--text-soft);
    font: 11px / 17px var(--font);
    text-align: center;
  }
</style>
