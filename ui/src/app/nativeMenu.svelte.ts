// Builds the system's menu bar, and keeps its labels, ticks and enabled states current.
import { CheckMenuItem, Menu, MenuItem, PredefinedMenuItem, Submenu } from "@tauri-apps/api/menu";
import type { ActionId, MenuDefinition } from "../kit/actions/action";
import { isMac } from "../kit/actions/shortcuts";
import { t } from "../kit/messages/t";
import { notices } from "../kit/notices/notices.svelte";
import { panes } from "../state/panes.svelte";
import { menuBar } from "./menus";

type Section = Promise<MenuItem | CheckMenuItem | PredefinedMenuItem>[];
type SystemItem =
  | ("Cut" | "Copy" | "Paste" | "SelectAll")
  | ("Services" | "Hide" | "HideOthers" | "ShowAll")
  | ("Minimize" | "Maximize" | "Fullscreen" | "CloseWindow");

/** On macOS these leave their menus for the application's own. */
const IN_APPLICATION_MENU: ActionId[] = isMac ? ["about", "settings", "quit"] : [];

/** In a menu, "&" marks the access key. */
const literal = (text: string) => text.replaceAll("&", "&&");
const actions = () => panes.active.actions;
const separator = () => PredefinedMenuItem.new({ item: "Separator" });

let pendingUpdates = 0;

/** The page cannot see the system's menu, so `data-menu-current` tells the window tests when it has caught up. */
async function track(update: unknown) {
  pendingUpdates += 1;
  document.body.dataset.menuCurrent = "false";
  await Promise.resolve(update).catch(notices.fail);
  pendingUpdates -= 1;
  document.body.dataset.menuCurrent = String(pendingUpdates === 0);
}

/** A page turn disables dozens of entries for a moment, and each change to one is a request. */
const PAUSE_MS = 250;
const pause = () => new Promise((resume) => setTimeout(resume, PAUSE_MS));

/** Calls `apply` whenever `read` gives something other than the menu has, which at first is `shown`. */
function follow<Value>(read: () => Value, shown: Value, apply: (value: Value) => unknown) {
  $effect.root(() => {
    const value = $derived(read());
    const applyLatest = () => value !== shown && apply((shown = value));
    $effect(() => {
      if (value !== shown) void track(pause().then(applyLatest));
    });
  });
}

async function itemFor(id: ActionId) {
  const { keys, checked, takesSharedKey } = actions().get(id);
  const isChecked = () => actions().get(id).checked?.() ?? false;
  const isEnabled = () => actions().isEnabled(id);
  const label = () => literal(actions().labelOf(id));
  // A menu takes its keys before any text field sees them, so it gets only those with Ctrl or Cmd.
  const accelerator =
    !takesSharedKey && keys?.[0]?.startsWith("Mod+")
      ? keys[0].replace("Mod", "CmdOrCtrl")
      : undefined;
  const shown = { text: label(), enabled: isEnabled(), checked: isChecked() };
  const options = { id, accelerator, action, ...shown };
  const item = checked ? await CheckMenuItem.new(options) : await MenuItem.new(options);

  function showCheck() {
    if (item instanceof CheckMenuItem) return item.setChecked(isChecked());
  }
  function action() {
    actions().perform(id);
    // The item ticks or unticks itself when chosen, whatever the action then does.
    void track(showCheck());
  }

  follow(isChecked, shown.checked, showCheck);
  follow(isEnabled, shown.enabled, (value) => item.setEnabled(value));
  follow(label, shown.text, (text) => item.setText(text));
  return item;
}

/** `label` is followed when the language changes. */
async function labelled<Item extends Submenu | PredefinedMenuItem>(
  label: () => string,
  make: (text: string) => Promise<Item>,
) {
  const shown = label();
  const item = await make(shown);
  follow(label, shown, (text) => item.setText(text));
  return item;
}

const systemItems = (...names: SystemItem[]): Section =>
  names.map((item) =>
    labelled(
      () => t(`menu.${item}`),
      (text) => PredefinedMenuItem.new({ item, text }),
    ),
  );

function sectionsOf({ name, groups }: MenuDefinition): Section[] {
  const sections: Section[] = groups
    .map((group) => group.filter((id) => !IN_APPLICATION_MENU.includes(id)).map(itemFor))
    .filter((section) => section.length > 0);
  // On macOS, text fields get the clipboard's keys from these items and not otherwise.
  if (name === "edit" && isMac)
    sections.splice(1, 0, systemItems("Cut", "Copy", "Paste", "SelectAll"));
  return sections;
}

interface PlannedMenu {
  title: () => string;
  sections: () => Section[];
}

const applicationMenu: PlannedMenu = {
  title: () => t("app.name"),
  // The system's own Quit would end the program without asking the window, and lose unsaved text.
  sections: () => [
    [itemFor("about")],
    [itemFor("settings")],
    systemItems("Services"),
    systemItems("Hide", "HideOthers", "ShowAll"),
    [itemFor("quit")],
  ],
};

const windowMenu: PlannedMenu = {
  title: () => t("menu.window"),
  sections: () => [systemItems("Minimize", "Maximize", "Fullscreen"), systemItems("CloseWindow")],
};

function plannedMenus(): PlannedMenu[] {
  const menus = menuBar().map((menu) => ({
    title: () => t(`menu.${menu.name}`),
    sections: () => sectionsOf(menu),
  }));
  // macOS takes the first menu for the application's own, and has Help last.
  return isMac ? [applicationMenu, ...menus.toSpliced(-1, 0, windowMenu)] : menus;
}

/**
 * The bar comes at once, since it takes its height from the page. Its entries cost a request each,
 * and wait for `mayFill`.
 */
export const installMenu = (mayFill: Promise<unknown>) => track(buildMenu(mayFill));

async function buildMenu(mayFill: Promise<unknown>) {
  const menus = await Promise.all(
    plannedMenus().map(async ({ title, sections }) => ({
      submenu: await labelled(title, (text) => Submenu.new({ text })),
      sections,
    })),
  );
  const bar = await Menu.new({ items: menus.map(({ submenu }) => submenu) });
  // Elsewhere than on macOS, an application's menu would also be put on a sign-in window.
  await (isMac ? bar.setAsAppMenu() : bar.setAsWindowMenu());
  await mayFill;
  for (const { submenu, sections } of menus) {
    const items = sections().flatMap((section, index) =>
      index > 0 ? [separator(), ...section] : section,
    );
    await submenu.append(await Promise.all(items));
  }
}
