<!-- The list of keys, made from the menus and from the extensions' hints. -->
<script lang="ts">
  import KeyCaps from "../kit/actions/KeyCaps.svelte";
  import type { MessageKey } from "../kit/messages/language.svelte";
  import { t } from "../kit/messages/t";
  import Dialog from "../kit/widgets/Dialog.svelte";
  import type { Closable } from "../kit/widgets/openDialog";
  import { registered } from "../state/extensions";
  import type { Pane } from "../state/pane.svelte";
  import { menuBar, menuEntries } from "./menus";

  let { pane, close }: { pane: Pane } & Closable = $props();

  type Entry = [label: MessageKey, shortcut: string];

  const hintsUnder = (name: string | undefined) =>
    registered("keyHints")
      .flat()
      .filter(({ menu }) => menu === name)
      .map(({ label, shortcut }): Entry => [label, shortcut]);

  const ON_THE_PAGE: Entry[] = [
    ["keys.pan", "Space+Drag"],
    ["keys.zoom", "Wheel"],
    ["keys.turn", "Alt+Shift+Drag"],
    ["keys.constrain", "Shift+Drag"],
    ["keys.finish", "Enter"],
    ["keys.clickInMiddle", "Shift+Enter"],
    ["keys.addToSelection", "Shift+Click"],
    ["keys.marquee", "Shift+Drag"],
    ["keys.menu", "Shift+F10"],
    ["keys.cancel", "Escape"],
    ["keys.nudge", "Arrows"],
    ["keys.nudgeFar", "Shift+Arrows"],
    ["keys.resize", "Alt+Arrows"],
    ["keys.removeVertex", "Alt+Click"],
    ...hintsUnder(undefined),
  ];

  const sections = [
    { title: t("keys.onThePage"), entries: ON_THE_PAGE },
    ...menuBar().map(({ name }) => ({
      title: t(`menu.${name}`),
      entries: menuEntries()
        .flatMap(({ menu, id }): Entry[] => {
          const shortcut = pane.actions.get(id).keys?.[0];
          return menu === name && shortcut ? [[`action.${id}`, shortcut]] : [];
        })
        .concat(hintsUnder(name)),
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
              <dd><KeyCaps {shortcut} /></dd>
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
