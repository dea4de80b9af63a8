<script lang="ts">
  import type { HTMLButtonAttributes } from "svelte/elements";
  import { t } from "../i18n/t";
  import type { Icon } from "../widgets/icon";
  import IconButton from "../widgets/IconButton.svelte";
  import { perform } from "./perform";
  import { type ActionId, actions, isEnabled, labelOf } from "./registry";
  import { capsOf } from "./shortcuts";

  interface Props extends HTMLButtonAttributes {
    id: ActionId;
    icon?: Icon;
    plain?: boolean;
  }
  let { id, icon, ...rest }: Props = $props();

  const action = $derived(actions[id]);
  const glyph = $derived(icon ?? action.icon);
  const label = $derived(labelOf(id));
  const keys = $derived(action.keys?.[0] && capsOf(action.keys[0]).join("+"));
</script>

{#if glyph}
  <IconButton
    icon={glyph}
    {label}
    title={keys ? t("keys.tooltip", { label, keys }) : label}
    disabled={!isEnabled(id)}
    aria-pressed={action.checked?.()}
    onclick={() => perform(id)}
    {...rest}
  />
{/if}
