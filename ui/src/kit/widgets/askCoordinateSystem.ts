// Asks for the coordinate system of files before they are read, where they name none.
import { call } from "../api/call";
import { fileName } from "../messages/format";
import { t } from "../messages/t";
import CoordinateSystemDialog, { type SystemChoice } from "./CoordinateSystemDialog.svelte";
import { openDialog } from "./openDialog";

/** Gives null where none is lacking, and undefined if the person cancels. One answer serves all that lack one. */
export async function askCoordinateSystem(paths: string[]): Promise<string | null | undefined> {
  const lacking: string[] = [];
  for (const path of paths) {
    // A file that cannot be read is reported when it is, and must not hold up the others.
    const lacks = await call("lacks_coordinate_system", { path }).catch(() => false);
    if (lacks) lacking.push(fileName(path));
  }
  if (lacking.length === 0) return null;
  let chosen: string | undefined;
  await openDialog(CoordinateSystemDialog, {
    explanation: t("system.lacking", { count: lacking.length, files: lacking.join(", ") }),
    use: (system: SystemChoice | null) => (chosen = system?.code),
  });
  return chosen;
}
