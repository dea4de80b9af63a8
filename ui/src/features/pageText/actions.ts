// The actions of the Text menu.
import ArrowDown from "@lucide/svelte/icons/arrow-down";
import ArrowUp from "@lucide/svelte/icons/arrow-up";
import History from "@lucide/svelte/icons/history";
import Merge from "@lucide/svelte/icons/merge";
import Scissors from "@lucide/svelte/icons/scissors";
import Share from "@lucide/svelte/icons/share";
import SquarePen from "@lucide/svelte/icons/square-pen";
import TextCursor from "@lucide/svelte/icons/text-cursor";
import TextInitial from "@lucide/svelte/icons/text-initial";
import Trash2 from "@lucide/svelte/icons/trash-2";
import { type Actions, needing } from "../../kit/actions/action";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { copyText } from "../../kit/notices/copyText";
import { openDialog } from "../../kit/widgets/openDialog";
import { stageOf } from "../../stage/stage.svelte";
import { library } from "../../state/library.svelte";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import {
  addLine,
  correctLine,
  deleteLine,
  drawLines,
  isDrawingLines,
  joinLine,
  moveLine,
  redrawLine,
  splitLine,
} from "./correcting";
import ExportTextDialog from "./ExportTextDialog.svelte";
import { pageTextOf } from "./pageText.svelte";
import { selectingModeOf } from "./selecting";
import TextHistoryDialog from "./TextHistoryDialog.svelte";
import { regionToTranscribe, takeTextUnder } from "./transcribing";

async function showHistory(canvas: number) {
  const versions = await saveQueue.run(() => call("text_history", { canvas }));
  await openDialog(TextHistoryDialog, { canvas, versions });
}

function lineActions(pane: Pane): Actions {
  const text = pageTextOf(pane);
  const hasLine = () => text.isPanelOpen && text.current !== null;
  const index = () => text.indexOf(text.current?.number);
  const hasNext = () => hasLine() && index() < text.lines.length - 1;
  return {
    splitLine: {
      keys: ["Alt+Enter"],
      icon: Scissors,
      enabled: () => hasLine() && text.isCorrecting,
      run: () => splitLine(pane),
    },
    joinLine: { keys: ["Mod+J"], icon: Merge, enabled: hasNext, run: () => joinLine(pane) },
    moveLineUp: {
      keys: ["Alt+ArrowUp"],
      icon: ArrowUp,
      enabled: () => hasLine() && index() > 0,
      run: () => moveLine(pane, -1),
    },
    moveLineDown: {
      keys: ["Alt+ArrowDown"],
      icon: ArrowDown,
      enabled: hasNext,
      run: () => moveLine(pane, 1),
    },
    redrawLine: { enabled: hasLine, run: () => redrawLine(pane) },
    deleteLine: {
      keys: ["Mod+Shift+K"],
      icon: Trash2,
      enabled: hasLine,
      run: () => deleteLine(pane),
    },
  };
}

export function textActions(pane: Pane): Actions {
  const [stage, text] = [stageOf(pane), pageTextOf(pane)];
  const isPage = () => text.canvas !== undefined;
  const wholeText = () => text.lines.map((line) => text.textOf(line)).join("\n");
  return {
    ...lineActions(pane),
    toggleText: {
      keys: ["Mod+3"],
      icon: TextInitial,
      enabled: isPage,
      checked: () => text.isPanelOpen,
      run: () => text.showPanel(!text.isPanelOpen),
    },
    selectText: {
      keys: ["S"],
      icon: TextCursor,
      enabled: () => text.lines.some(({ words }) => words.length > 0),
      checked: () => stage.mode === selectingModeOf(pane),
      run: () => stage.chooseMode(selectingModeOf(pane)),
    },
    copyText: {
      label: () => (text.words ? t("pageText.copyWords") : null),
      enabled: () => text.lines.length > 0,
      run: () => copyText(text.words?.quote ?? wholeText()),
    },
    takeText: {
      keys: ["Mod+T"],
      ...needing(() => text.lines.length > 0 && regionToTranscribe(pane), takeTextUnder),
    },
    correctText: {
      keys: ["C"],
      ...needing(
        () => text.current?.view ?? text.lines[0],
        ({ number }) => correctLine(pane, number),
      ),
    },
    drawLines: {
      keys: ["D"],
      icon: SquarePen,
      enabled: isPage,
      checked: () => isDrawingLines(pane),
      run: () => drawLines(pane),
    },
    addLine: { keys: ["Mod+Shift+N"], enabled: isPage, run: () => addLine(pane) },
    textHistory: {
      icon: History,
      ...needing(() => text.view?.version && text.canvas, showHistory),
    },
    searchablePdf: {
      enabled: () => library.sources.length > 0,
      run: () => openDialog(ExportTextDialog, { pane, asPdf: true }),
    },
    exportText: {
      icon: Share,
      enabled: () => library.sources.length > 0,
      run: () => openDialog(ExportTextDialog, { pane }),
    },
  };
}
