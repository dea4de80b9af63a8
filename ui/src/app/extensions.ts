// The one list of features, kinds of canvas and drawing tools. Each list's order is the order in
// which their menus, buttons and sections appear.
import { mapExtension } from "../canvases/map";
import { pictureExtension } from "../canvases/picture";
import { recordingExtension, transcriptExtension } from "../canvases/recording";
import { tableExtension } from "../canvases/table";
import { textExtension } from "../canvases/text";
import { aboutExtension } from "../features/about";
import { annotationsExtension } from "../features/annotations";
import { appearanceExtension } from "../features/appearance";
import { comparingExtension } from "../features/comparing";
import { conflictsExtension } from "../features/conflicts";
import { descriptionsExtension } from "../features/descriptions";
import { diagnosticsExtension } from "../features/diagnostics";
import { exchangeExtension } from "../features/exchange";
import { fieldsExtension } from "../features/fields";
import { historyExtension } from "../features/history";
import { libraryExtension } from "../features/library";
import { measuringExtension } from "../features/measuring";
import { pageTextExtension } from "../features/pageText";
import { projectsExtension } from "../features/projects";
import { relationsExtension } from "../features/relations";
import { remarksExtension } from "../features/remarks";
import { searchExtension } from "../features/search";
import { shapesExtension } from "../features/shapes";
import { syncExtension } from "../features/sync";
import { tagsExtension } from "../features/tags";
import { stageExtension } from "../stage";
import { registerTools } from "../stage/tool";
import { ellipseTool } from "../stage/tools/ellipse";
import { freehandTool } from "../stage/tools/freehand";
import { lineTool } from "../stage/tools/line";
import { pointTool } from "../stage/tools/point";
import { polygonTool } from "../stage/tools/polygon";
import { rectangleTool } from "../stage/tools/rectangle";
import { scissorsTool } from "../stage/tools/scissors";
import { wandTool } from "../stage/tools/wand";
import { registerExtensions } from "../state/extensions";
import { windowActions } from "./windowActions";

const CANVASES = [
  pictureExtension,
  recordingExtension,
  transcriptExtension,
  mapExtension,
  textExtension,
  tableExtension,
];

const FEATURES = [
  projectsExtension,
  libraryExtension,
  descriptionsExtension,
  pageTextExtension,
  remarksExtension,
  annotationsExtension,
  shapesExtension,
  relationsExtension,
  appearanceExtension,
  measuringExtension,
  comparingExtension,
  historyExtension,
  searchExtension,
  tagsExtension,
  fieldsExtension,
  exchangeExtension,
  conflictsExtension,
  syncExtension,
  diagnosticsExtension,
  aboutExtension,
];

const TOOLS = [
  rectangleTool,
  polygonTool,
  ellipseTool,
  freehandTool,
  lineTool,
  pointTool,
  scissorsTool,
  wandTool,
];

/** Fills the registries. It must run before the first pane is made. */
export function registerAll() {
  registerTools(TOOLS);
  registerExtensions([stageExtension, ...CANVASES, ...FEATURES, { actions: windowActions }]);
}
