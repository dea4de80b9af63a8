<script lang="ts" generics="Value">
  interface Props {
    legend: string;
    options: { value: Value; label: string; hint?: string }[];
    chosen: Value;
  }
  let { legend, options, chosen = $bindable() }: Props = $props();

  const name = $props.id();
</script>

<div class="field" role="radiogroup" aria-labelledby={name}>
  <span id={name}>{legend}</span>
  {#each options as { value, label, hint }, index (index)}
    <label class="line">
      <input type="radio" {name} checked={value === chosen} onchange={() => (chosen = value)} />
      <span class="clipped">{label}</span>
      {#if hint}<span class="soft small grow clipped" dir="auto">{hint}</span>{/if}
    </label>
  {/each}
</div>

<style>
  label {
    min-height: 22px;
    padding-left: 2px;
  }
  .grow {
    text-align: right;
  }
</style>
