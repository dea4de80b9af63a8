<script lang="ts" generics="Value">
  interface Props {
    legend: string;
    options: { value: Value; label: string; hint?: string }[];
    chosen: Value;
  }
  let { legend, options, chosen = $bindable() }: Props = $props();

  const name = $props.id();
</script>

<fieldset class="field">
  <legend>{legend}</legend>
  {#each options as { value, label, hint }, index (index)}
    <label class="line">
      <input type="radio" {name} checked={value === chosen} onchange={() => (chosen = value)} />
      <span class="clipped">{label}</span>
      {#if hint}<span class="soft small grow clipped" dir="auto">{hint}</span>{/if}
    </label>
  {/each}
</fieldset>

<style>
  label {
    min-height: 22px;
  }
  .grow {
    text-align: right;
  }
</style>
