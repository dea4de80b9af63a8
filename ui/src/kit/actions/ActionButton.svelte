<!-- An icon button that takes its label, key and state from an action. -->
<script lang="ts">
  import type { HTMLButtonAttributes } from "svelte/elements";
  import { t } from "../messages/t";
  import type { Icon } from "../widgets/icon";
  import IconButton from "../widgets/IconButton.svelte";
  import type { ActionId } from "./action";
  import { useActions } from "./actionSet";
  import { keyCapsOf } from "./shortcuts";

  interface Props extends HTMLButtonAttributes {
    id: ActionId;
    icon?: Icon;
    plain?: boolean;
  }
  let { id, icon, ...rest }: Props = $props();

  const actions = useActions();
  const action = $derived(actions.get(id));
  const glyph = $derived(icon ?? action.icon);
  const label = $derived(actions.labelOf(id));
  const keys = $derived(action.keys?.[0] && keyCapsOf(action.keys[0]).join("+"));
</script>

{#if glyph}
  <IconButton
    icon={glyph}
    {label}
    title={keys ? t("keys.tooltip", { label, keys }) : label}
    disabled={!actions.isEnabled(id)}
    aria-pressed={action.checked?.()}
    onclick={() => actions.perform(id)}
    {...rest}
  />
{/if}
