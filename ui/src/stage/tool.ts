// What a drawing tool is, and the registry of them. The tools themselves are in `tools/`.
import type { ActionId } from "../kit/actions/action";
import type { Point, Shape } from "../kit/api/bindings";
import type { MessageKey } from "../kit/messages/language.svelte";
import type { Icon } from "../kit/widgets/icon";
import type { Sketch, SketchContext } from "./sketch";

type HintIn<Key> = Key extends `hint.${infer Id}` ? Id : never;
/** A tool needs two messages: `action.ID`, its name, and `hint.ID`, how to use it. */
export type ToolId = ActionId & HintIn<MessageKey>;

export interface Tool {
  id: ToolId;
  /** The shortcut that chooses it. */
  key: string;
  icon: Icon;
  /** It reads the picture's pixels, and so is offered only on a page that has some. */
  readsPicture?: boolean;
  /** Called at the first press of the pointer. */
  beginSketch(start: Point, context: SketchContext): Sketch;
  /**
   * The shape that Enter places, reaching `radius` from `centre`, for work without a pointer.
   * Without it, Enter is a click in the middle of the view.
   */
  defaultShape?(centre: Point, radius: number): Shape;
}

/** In the order of the tool rail and the menu. */
export const tools: Tool[] = [];

export function registerTools(added: Tool[]) {
  tools.push(...added);
}
