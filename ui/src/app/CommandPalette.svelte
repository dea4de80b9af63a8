<!-- Finds and runs any enabled action by its name. -->
<script lang="ts">
  import KeyCaps from "../kit/actions/KeyCaps.svelte";
  import { t } from "../kit/messages/t";
  import type { Closable } from "../kit/widgets/openDialog";
  import Picker from "../kit/widgets/Picker.svelte";
  import type { Pane } from "../state/pane.svelte";
  import { menuEntries } from "./menus";

  let { pane, close }: { pane: Pane } & Closable = $props();

  const items = $derived(
    menuEntries().filter(({ id }) => id !== "palette" && pane.actions.isEnabled(id)),
  );
</script>

<Picker
  label={t("palette.label")}
  {items}
  textOf={({ id }) => pane.actions.labelOf(id)}
  keywordOf={({ id }) => pane.actions.labelOf(id).replace(/\s*…$/, "")}
  pick={({ id }) => pane.actions.perform(id)}
  {close}
>
  {#snippet row({ id, menu })}
    {const shortcut = $derived(pane.actions.get(id).keys?.[0])}
    <span class="soft small menu">{t(`menu.${menu}`)}</span>
    <span class="grow clipped">{pane.actions.labelOf(id)}</span>
    {#if shortcut}<KeyCaps {shortcut} />{/if}
  {/snippet}
</Picker>

<style>
  .menu {
    min-width: 58px;
  }
</style>
