import { CheckMenuItem, Menu, MenuItem, PredefinedMenuItem, Submenu } from "@tauri-apps/api/menu";
import { t } from "../i18n/t";
import { menus } from "./menus";
import { perform } from "./perform";
import { type ActionId, actions, isEnabled, labelOf } from "./registry";
import { isMac } from "./shortcuts";

/** In a menu, "&" marks the access key. */
const literal = (text: string) => text.replaceAll("&", "&&");
const separator = () => PredefinedMenuItem.new({ item: "Separator" });

/** Calls `apply` now, and again whenever `read` gives something else. */
function follow<Value>(read: () => Value, apply: (value: Value) => unknown) {
  $effect.root(() => {
    const value = $derived(read());
    $effect(() => void apply(value));
  });
}

async function itemFor(id: ActionId) {
  const { keys, checked, enabled } = actions[id];
  // A menu takes its keys before any text field sees them, so it gets only those with Ctrl or Cmd.
  const accelerator = keys?.[0]?.startsWith("Mod+")
    ? keys[0].replace("Mod", "CmdOrCtrl")
    : undefined;
  const options = { id, text: literal(labelOf(id)), accelerator, action };
  const item = checked ? await CheckMenuItem.new(options) : await MenuItem.new(options);

  function tick() {
    if (checked && item instanceof CheckMenuItem) void item.setChecked(checked());
  }
  function action() {
    perform(id);
    // The item ticks or unticks itself when chosen, whatever the action then does.
    tick();
  }

  if (checked) follow(checked, tick);
  if (enabled)
    follow(
      () => isEnabled(id),
      (value) => item.setEnabled(value),
    );
  follow(
    () => labelOf(id),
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

export async function installMenu() {
  const submenus = menus.map(async ({ name, groups }) => {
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
