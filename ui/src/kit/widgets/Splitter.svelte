<!-- The line between two panels, which resizes one by pointer or by arrow keys. -->
<script lang="ts">
  interface Props {
    label: string;
    size: number;
    min: number;
    max: number;
    /** Where the resized panel lies. */
    panel: "left" | "right" | "below";
  }
  let { label, size = $bindable(), min, max, panel }: Props = $props();

  const upright = $derived(panel !== "below");
  let start: { at: number; size: number } | null = null;

  const along = (event: PointerEvent) => (upright ? event.clientX : event.clientY);

  function resize(from: number, by: number) {
    size = Math.round(Math.min(max, Math.max(min, from + (panel === "left" ? by : -by))));
  }

  function onpointerdown(event: PointerEvent & { currentTarget: HTMLElement }) {
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
    start = { at: along(event), size };
  }

  function onkeydown(event: KeyboardEvent) {
    if (!event.key.startsWith("Arrow")) return;
    event.preventDefault();
    resize(size, event.key === "ArrowLeft" || event.key === "ArrowUp" ? -16 : 16);
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (a separator with a value is a widget) -->
<div
  class={{ upright }}
  role="separator"
  tabindex="0"
  aria-label={label}
  aria-orientation={upright ? "vertical" : "horizontal"}
  aria-valuenow={size}
  aria-valuemin={min}
  aria-valuemax={max}
  {onpointerdown}
  onpointermove={(event) => start && resize(start.size, along(event) - start.at)}
  onpointerup={() => (start = null)}
  onpointercancel={() => (start = null)}
  {onkeydown}
></div>

<style>
  div {
    position: relative;
    z-index: 2;
    flex: 0 0 1px;
    background: var(--line);
    cursor: row-resize;
    touch-action: none;
  }
  div::after {
    content: "";
    position: absolute;
    inset: -3px 0;
  }
  .upright {
    cursor: col-resize;
  }
  .upright::after {
    inset: 0 -3px;
  }
  div:hover {
    background: var(--accent);
  }
</style>
