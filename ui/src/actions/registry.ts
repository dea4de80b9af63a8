// Everything a person can ask for. The menus, the palette, the keys and the buttons all read this.
import { annotationActions } from "../annotations/actions";
import { documentActions } from "../documents/actions";
import { drawingActions } from "../drawing/actions";
import { exchangeActions } from "../exchange/actions";
import { t } from "../i18n/t";
import { libraryActions } from "../library/actions";
import { mapActions } from "../maps/actions";
import { projectActions } from "../project/actions";
import { recordingActions } from "../recordings/actions";
import { searchActions } from "../search/actions";
import { shellActions } from "../shell/actions";
import { stageActions } from "../stage/actions";
import { syncActions } from "../sync/actions";
import type { Action } from "./action";

const all = {
  ...projectActions,
  ...libraryActions,
  ...exchangeActions,
  ...annotationActions,
  ...drawingActions,
  ...stageActions,
  ...recordingActions,
  ...mapActions,
  ...documentActions,
  ...searchActions,
  ...syncActions,
  ...shellActions,
};

export type ActionId = keyof typeof all;
export const actions: Record<ActionId, Action> = all;

export const labelOf = (id: ActionId) => actions[id].label?.() ?? t(`action.${id}`);
export const isEnabled = (id: ActionId) => actions[id].enabled?.() ?? true;
