<!-- A choice of one among a few short options, side by side. -->
<script lang="ts" generics="Value">
  interface Props {
    label: string;
    options: { value: Value; label: string }[];
    chosen: Value;
  }
  let { label, options, chosen = $bindable() }: Props = $props();

  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label}>
  {#each options as { value, label }, index (index)}
    <label class="small clipped">
      <input
        type="radio"
        {name}
        checked={value === chosen}
        onchange={() => (chosen = value)}
      />{label}
    </label>
  {/each}
</div>

<style>
  div {
    display: flex;
    padding: 2px;
    border-radius: var(--radius);
    background: var(--hover);
  }
  label {
    position: relative;
    flex: 1 1 auto;
    padding: 2px 6px;
    border-radius: 4px;
    text-align: center;
  }
  input[type="radio"] {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    border-radius: 0;
    opacity: 0;
  }
  label:has(:checked) {
    background: var(--accent);
    color: var(--on-accent);
  }
  div:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }
</style>
