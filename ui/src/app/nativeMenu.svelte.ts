// Builds the system's menu bar, and keeps its labels, ticks and enabled states current.
import { CheckMenuItem, Menu, MenuItem, PredefinedMenuItem, Submenu } from "@tauri-apps/api/menu";
import type { ActionId } from "../kit/actions/action";
import { isMac } from "../kit/actions/shortcuts";
import { t } from "../kit/messages/t";
import { notices } from "../kit/notices/notices.svelte";
import { panes } from "../state/panes.svelte";
import { menuBar } from "./menus";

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

/** Calls `apply` now, and again whenever `read` gives something else. */
function follow<Value>(read: () => Value, apply: (value: Value) => unknown) {
  $effect.root(() => {
    const value = $derived(read());
    $effect(() => void track(apply(value)));
  });
}

async function itemFor(id: ActionId) {
  const { keys, checked, enabled, takesSharedKey } = actions().get(id);
  const isChecked = () => actions().get(id).checked?.() ?? false;
  // A menu takes its keys before any text field sees them, so it gets only those with Ctrl or Cmd.
  const accelerator =
    !takesSharedKey && keys?.[0]?.startsWith("Mod+")
      ? keys[0].replace("Mod", "CmdOrCtrl")
      : undefined;
  const options = { id, text: literal(actions().labelOf(id)), accelerator, action };
  const item = checked ? await CheckMenuItem.new(options) : await MenuItem.new(options);

  function showCheck() {
    if (item instanceof CheckMenuItem) return item.setChecked(isChecked());
  }
  function action() {
    actions().perform(id);
    // The item ticks or unticks itself when chosen, whatever the action then does.
    void track(showCheck());
  }

  if (checked) follow(isChecked, showCheck);
  if (enabled)
    follow(
      () => actions().isEnabled(id),
      (value) => item.setEnabled(value),
    );
  follow(
    () => actions().labelOf(id),
    (text) => item.setText(literal(text)),
  );
  return item;
}

function clipboardItems() {
  const names = ["Cut", "Copy", "Paste", "SelectAll"] as const;
  return names.map((item) => PredefinedMenuItem.new({ item, text: t(`menu.${item}`) }));
}

/** macOS takes the first menu for the application's own. */
function applicationMenu() {
  const names = ["Services", "Separator", "Hide", "HideOthers", "ShowAll"] as const;
  return Submenu.new({ text: t("app.name"), items: names.map((item) => ({ item })) });
}

export const installMenu = () => track(buildMenu());

async function buildMenu() {
  const submenus = menuBar().map(async ({ name, groups }) => {
    const sections: Promise<MenuItem | CheckMenuItem | PredefinedMenuItem>[][] = groups.map(
      (group) => group.map(itemFor),
    );
    // On macOS, text fields get the clipboard's keys from these items and not otherwise.
    if (name === "edit" && isMac) sections.splice(1, 0, clipboardItems());
    const items = sections.flatMap((section, index) =>
      index > 0 ? [separator(), ...section] : section,
    );
    const title = () => t(`menu.${name}`);
    const submenu = await Submenu.new({ text: title(), items: await Promise.all(items) });
    follow(title, (text) => submenu.setText(text));
    return submenu;
  });
  const items = await Promise.all(isMac ? [applicationMenu(), ...submenus] : submenus);
  const menu = await Menu.new({ items });
  // Elsewhere than on macOS, an application's menu would also be put on a sign-in window.
  await (isMac ? menu.setAsAppMenu() : menu.setAsWindowMenu());
}
