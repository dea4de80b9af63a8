<!-- A check box with its label. -->
<script lang="ts">
  interface Props {
    label: string;
    checked: boolean;
    disabled?: boolean;
  }
  let { label, checked = $bindable(), disabled = false }: Props = $props();
</script>

<label class="line">
  <input type="checkbox" {disabled} bind:checked /><span class="clipped" title={label}>
    {label}
  </span>
</label>

<style>
  label {
    min-height: 24px;
  }
</style>
