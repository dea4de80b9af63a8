<script lang="ts">
  import { capsOf } from "./shortcuts";

  let { shortcut }: { shortcut: string } = $props();
</script>

<span>
  {#each capsOf(shortcut) as cap (cap)}<kbd>{cap}</kbd>{/each}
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
