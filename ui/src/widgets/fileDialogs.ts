// The system's own dialogs. Each gives null, or no paths, when it is cancelled.
import { type DialogFilter, open, save } from "@tauri-apps/plugin-dialog";
import { t } from "../i18n/t";

function filtersFor({ name, extensions }: DialogFilter): DialogFilter[] {
  // GTK's filters tell cases apart, and cameras and scanners write ".JPG" and ".TIF".
  const cased = extensions.flatMap((extension) => [extension, extension.toUpperCase()]);
  return [
    { name, extensions: cased },
    { name: t("files.all"), extensions: ["*"] },
  ];
}

export const chooseFile = (title: string, kind: DialogFilter) =>
  open({ title, filters: filtersFor(kind) });

export const chooseFiles = async (title: string, kind: DialogFilter) =>
  (await open({ title, multiple: true, filters: filtersFor(kind) })) ?? [];

export const chooseFolder = (title: string) => open({ title, directory: true });

/** A path to write to that ends in one of `kind`'s extensions; the first is the one offered. */
export async function chooseDestination(title: string, name: string, kind: DialogFilter) {
  let stem = name.replace(/[\\/:*?"<>|]+/g, "-").slice(0, 120);
  for (;;) {
    const path = await save({
      title,
      defaultPath: `${stem}.${kind.extensions[0]}`,
      filters: [kind],
    });
    if (path === null) return null;
    if (kind.extensions.some((ending) => path.toLowerCase().endsWith(`.${ending}`))) return path;
    // Adding the extension here could replace a file that the dialog has not warned about.
    stem = path;
  }
}
