<!-- A slider with its label and its value, in one row. -->
<script lang="ts">
  interface Props {
    label: string;
    min: number;
    max: number;
    step?: number;
    value: number;
    /** The value in words. */
    shown: string;
    /** It may refuse the value, or take another. */
    set: (value: number) => void;
  }
  let { label, min, max, step = 1, value, shown, set }: Props = $props();
</script>

<label>
  <span class="clipped" title={label}>{label}</span>
  <input type="range" {min} {max} {step} aria-valuetext={shown} bind:value={() => value, set} />
  <span class="soft small value" aria-hidden="true">{shown}</span>
</label>

<style>
  label {
    display: grid;
    grid-template-columns: 76px minmax(0, 1fr) 40px;
    align-items: center;
    gap: 6px;
    min-height: 22px;
  }
  .value {
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
</style>
