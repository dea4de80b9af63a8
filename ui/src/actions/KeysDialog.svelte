<script lang="ts">
  import { type MessageKey, t } from "../i18n/t";
  import { PLAY_WHILE_TYPING } from "../recordings/actions";
  import Dialog from "../widgets/Dialog.svelte";
  import type { Closable } from "../widgets/openDialog";
  import Caps from "./Caps.svelte";
  import { menuEntries, menus } from "./menus";
  import { actions } from "./registry";

  let { close }: Closable = $props();

  type Entry = [label: MessageKey, shortcut: string];

  const ON_THE_PAGE: Entry[] = [
    ["keys.pan", "Space+Drag"],
    ["keys.zoom", "Wheel"],
    ["keys.turn", "Alt+Shift+Drag"],
    ["keys.constrain", "Shift+Drag"],
    ["keys.finish", "Enter"],
    ["keys.cancel", "Escape"],
    ["keys.nudge", "Arrows"],
    ["keys.nudgeFar", "Shift+Arrows"],
    ["keys.resize", "Alt+Arrows"],
    ["keys.removeVertex", "Alt+Click"],
    ["keys.playWhileTyping", PLAY_WHILE_TYPING],
  ];

  const sections = [
    { title: t("keys.onThePage"), entries: ON_THE_PAGE },
    ...menus.map(({ name }) => ({
      title: t(`menu.${name}`),
      entries: menuEntries.flatMap(({ menu, id }): Entry[] => {
        const shortcut = actions[id].keys?.[0];
        return menu === name && shortcut ? [[`action.${id}`, shortcut]] : [];
      }),
    })),
  ];
</script>

<Dialog title={t("keys.title")} {close} width={940}>
  <div class="columns">
    {#each sections.filter(({ entries }) => entries.length > 0) as { title, entries } (title)}
      <section>
        <h3>{title}</h3>
        <dl>
          {#each entries as [label, shortcut] (label)}
            <div class="line">
              <dt class="grow">{t(label).replace("…", "")}</dt>
              <dd><Caps {shortcut} /></dd>
            </div>
          {/each}
        </dl>
      </section>
    {/each}
  </div>
</Dialog>

<style>
  .columns {
    columns: 3;
    column-gap: 32px;
  }
  section {
    padding-bottom: 12px;
    break-inside: avoid;
  }
  .line {
    min-height: 23px;
  }
</style>
