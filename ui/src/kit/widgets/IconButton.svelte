<!-- A button that shows an icon, and has its label as its tooltip. -->
<script lang="ts">
  import type { HTMLButtonAttributes } from "svelte/elements";
  import type { Icon } from "./icon";

  interface Props extends HTMLButtonAttributes {
    icon: Icon;
    label: string;
    small?: boolean;
    /** Not lit while pressed, for a switch whose effect is plain to see. */
    plain?: boolean;
  }
  let {
    icon: Glyph,
    label,
    small = false,
    plain = false,
    title = label,
    ...rest
  }: Props = $props();
</script>

<button type="button" class={{ compact: small, lit: !plain }} aria-label={label} {title} {...rest}>
  <Glyph size={small ? 14 : 17} strokeWidth={1.8} aria-hidden="true" />
</button>

<style>
  button {
    display: grid;
    flex: none;
    place-items: center;
    width: 30px;
    height: 30px;
    color: var(--text-soft);
  }
  .compact {
    width: 24px;
    height: 24px;
  }
  button:enabled:hover {
    background: var(--hover);
    color: var(--text);
  }
  .lit[aria-pressed="true"],
  .lit[aria-pressed="true"]:enabled:hover {
    background: var(--accent-soft);
    color: var(--accent);
  }
</style>
