// Lets a person say which coordinate system the numbers in a sheet's file are in.
import type { ActionId } from "../../kit/actions/action";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import CoordinateSystemDialog, {
  type SystemChoice,
} from "../../kit/widgets/CoordinateSystemDialog.svelte";
import { openDialog } from "../../kit/widgets/openDialog";
import { reopenCanvas } from "../../state/navigation";
import type { Pane } from "../../state/pane.svelte";
import { worldLayers } from "./worldLayers.svelte";

export async function chooseSheetSystem(pane: Pane, canvas: number) {
  const now = await call("sheet_system", { canvas });
  if (!now) return notices.tell(t("system.noCoordinates"));
  const present = now.name
    ? t(now.isChosen ? "system.chosen" : "system.own", { system: now.name })
    : t("system.unknown");
  async function use(system: SystemChoice | null) {
    await call("choose_sheet_system", { canvas, system: system?.code ?? null });
    await worldLayers.refresh();
    await reopenCanvas(pane, canvas);
    notices.tell(system ? t("system.chosen", { system: system.name }) : t("system.restored"));
  }
  await openDialog(CoordinateSystemDialog, {
    explanation: `${present} ${t("system.sheetHint")}`,
    usual: now.isChosen ? t("system.useOwn") : undefined,
    use,
  });
}

export async function sheetRemedies(canvas: number): Promise<[string, ActionId][]> {
  const sheet = await call("sheet_system", { canvas });
  return sheet?.remarks.map(({ cause }) => [cause, "sheetSystem"]) ?? [];
}
