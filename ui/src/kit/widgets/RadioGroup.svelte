<!-- A choice of one among a few options. -->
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
  .field {
    gap: 0;
  }
  .field > span {
    margin-bottom: 3px;
  }
  label {
    min-height: 26px;
    margin-inline: -6px;
    padding-inline: 6px;
    border-radius: var(--radius);
  }
  label:hover {
    background: var(--hover);
  }
  label:has(:checked):has(.grow) {
    background: var(--accent-soft);
  }
  .grow {
    text-align: right;
  }
</style>
