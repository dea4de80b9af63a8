// The system's own dialogs. Each gives null, or no paths, when it is cancelled.
import { type DialogFilter, open, save } from "@tauri-apps/plugin-dialog";
import { legalFileName } from "../messages/format";
import { t } from "../messages/t";

function filtersFor({ name, extensions }: DialogFilter): DialogFilter[] {
  // GTK's filters tell cases apart, and cameras and scanners write ".JPG" and ".TIF".
  const cased = [
    ...new Set(extensions.flatMap((one) => [one, one.toLowerCase(), one.toUpperCase()])),
  ];
  return [
    { name, extensions: cased },
    { name: t("files.all"), extensions: ["*"] },
  ];
}

/** Each dialog opens where the last one ended. Empty, or with a separator at its end. */
let folder = "";

function remember<Path extends string | null | undefined>(path: Path): Path {
  if (path) folder = path.replace(/[^\\/]*$/, "");
  return path;
}

const options = (title: string) => ({ title, defaultPath: folder || undefined });

export async function chooseFile(title: string, kind: DialogFilter) {
  return remember(await open({ ...options(title), filters: filtersFor(kind) }));
}

export async function chooseFiles(title: string, kind: DialogFilter) {
  const paths = await open({ ...options(title), multiple: true, filters: filtersFor(kind) });
  remember(paths?.[0]);
  return paths ?? [];
}

export async function chooseFolder(title: string) {
  return remember(await open({ ...options(title), directory: true }));
}

/** A path to write to that ends in one of `kind`'s extensions; the first is the one offered. */
export async function chooseDestination(title: string, name: string, kind: DialogFilter) {
  let stem = folder + legalFileName(name);
  for (;;) {
    const path = await save({
      title,
      defaultPath: `${stem}.${kind.extensions[0]}`,
      filters: [kind],
    });
    if (path === null) return null;
    if (kind.extensions.some((ending) => path.toLowerCase().endsWith(`.${ending.toLowerCase()}`)))
      return remember(path);
    // Adding the extension here could replace a file that the dialog has not warned about.
    stem = path;
  }
}
