<script lang="ts">
  import { t } from "../i18n/t";
  import type { Closable } from "../widgets/openDialog";
  import Picker from "../widgets/Picker.svelte";
  import Caps from "./Caps.svelte";
  import { menuEntries } from "./menus";
  import { perform } from "./perform";
  import { actions, isEnabled, labelOf } from "./registry";

  let { close }: Closable = $props();

  const items = $derived(menuEntries.filter(({ id }) => id !== "palette" && isEnabled(id)));
</script>

<Picker
  label={t("palette.label")}
  {items}
  textOf={({ id }) => labelOf(id)}
  keywordOf={({ id }) => labelOf(id).replace(/\s*…$/, "")}
  pick={({ id }) => perform(id)}
  {close}
>
  {#snippet row({ id, menu })}
    {@const shortcut = actions[id].keys?.[0]}
    <span class="soft small menu">{t(`menu.${menu}`)}</span>
    <span class="grow clipped">{labelOf(id)}</span>
    {#if shortcut}<Caps {shortcut} />{/if}
  {/snippet}
</Picker>

<style>
  .menu {
    min-width: 58px;
  }
</style>
