// The registry through which features and kinds of canvas add to the window without importing each
// other. `app/extensions.ts` fills it once, before the first pane is made.
import type { Component } from "svelte";
import type { ActionId, Actions, MenuDefinition } from "../kit/actions/action";
import type {
  AnnotationView,
  CanvasKind,
  Changed,
  ImportOutcome,
  Scope,
  Shape,
  TextHit,
} from "../kit/api/bindings";
import type { MessageKey } from "../kit/messages/language.svelte";
import type { Icon } from "../kit/widgets/icon";
import type { CanvasKindDefinition } from "./canvasKinds";
import type { FormatName } from "./formats";
import type { Pane } from "./pane.svelte";
import type { Selection } from "./selection.svelte";

export interface EditorSection {
  /** Above everything, and usable while read-only; above or below the notes and tags; or among the buttons that add. */
  position: "status" | "beforeNotes" | "afterTags" | "additions";
  /** It is given every selection, and shows nothing for one that does not concern it. */
  component: Component<{ selection: Selection }>;
}

/** How the annotations of one scope, such as a passage or a place, are shown in lists. */
export interface ScopeDescription {
  icon: Icon;
  label(view: AnnotationView): string;
  /** Its name among the choices of the search's `kind:` filter. */
  filterLabel: MessageKey;
  /** Whether the part that it means cannot be found on its canvas. */
  isBroken?(view: AnnotationView): boolean;
  /** The type of shape to name and to show an icon for, where it differs from the one drawn. */
  shapeType?(drawn: Shape["type"]): Shape["type"];
}

export interface SearchFilter {
  /** The word before the colon in a query. */
  name: string;
  label: string;
  options: [value: string, label: string][];
}

/** What one feature can ask of another. Exactly one extension answers each. */
export interface Requests {
  addSources(pane: Pane, locations: string[]): Promise<void>;
  showImportReport(pane: Pane, report: ImportOutcome): Promise<void>;
  /** Opens the hit's page, with its words selected. */
  showWords(pane: Pane, hit: TextHit): Promise<void>;
  /** Opens a canvas in the other pane, which is made if there is none, and selects an annotation there. */
  showBeside(pane: Pane, canvas: number, id?: string): Promise<void>;
  search(pane: Pane, query: string): Promise<void>;
  exportMatches(pane: Pane, query: string): Promise<void>;
}

/** What a feature or a kind of canvas adds to the window. */
export interface Extension {
  canvasKinds?: Partial<Record<CanvasKind, CanvasKindDefinition>>;
  scopes?: Partial<Record<Scope["kind"], ScopeDescription>>;
  /** Called once for each pane. */
  actions?: (pane: Pane) => Actions;
  /** A menu of its own. Actions for the shared menus are placed in `app/menus.ts`. */
  menu?: MenuDefinition;
  /** Is offered each key before the actions are. True if it has taken it. */
  onKey?: (pane: Pane, shortcut: string) => boolean;
  /** Rows for the list of keys, besides those that the menus give. Each can go under a menu's name. */
  keyHints?: { menu?: MenuDefinition["name"]; label: MessageKey; shortcut: string }[];
  /** Buttons above the canvas, each shown while its action is enabled. */
  titleBarActions?: ActionId[];
  /** Tools that are seldom needed, for the menu under the drawing tools. */
  moreTools?: ActionId[];
  /** Buttons under the drawing tools, each shown while its action is enabled. */
  toolRailActions?: ActionId[];
  /**
   * Actions on `pane.selectedIds`, for the right-click menu of annotations and for the panel of a
   * selection of many. Each shows while it is enabled.
   */
  selectionActions?: ActionId[];
  editorSections?: EditorSection[];
  /** Icons at the end of an annotation's row. */
  rowBadges?: Component<{ view: AnnotationView }>[];
  /** Above the viewer, and below it. Each shows nothing for a canvas that does not concern it. */
  paneBanners?: Component[];
  paneFooters?: Component[];
  /** Beside the viewer, and over it. */
  paneSidePanels?: Component[];
  paneOverlays?: Component[];
  /** Over the panes and the annotations, such as the light table. Each shows nothing until it is asked for. */
  workspaceViews?: Component[];
  /** The action that answers a remark about a canvas, by the remark's words. */
  remedies?: (canvas: number) => Promise<[remark: string, action: ActionId][]>;
  /** A reactive value that changes when the remarks about a pane's canvas may have. */
  remarksVersion?: (pane: Pane) => string;
  statusItems?: Component[];
  searchFilter?: () => SearchFilter;
  isReadOnly?: (view: AnnotationView) => boolean;
  /** Formats that are offered for export only while their test passes. */
  exportConditions?: Partial<Record<FormatName, (pane: Pane) => boolean>>;
  requests?: Partial<Requests>;
  /** Forgets the last project, and loads what the extension keeps of this one. */
  onProjectOpened?: () => unknown;
  /** Once the first pane has its page. */
  onProjectShown?: () => unknown;
  /** After every change to the project, whoever made it. */
  onChange?: (change: Changed) => unknown;
  /** After a change to the library, or to a canvas that no pane shows. */
  onChangeElsewhere?: () => unknown;
}

const extensions: Extension[] = [];

export function registerExtensions(added: Extension[]) {
  extensions.push(...added);
}

/** What the extensions give for one field, in the order that they were registered. */
export function registered<Field extends keyof Extension>(field: Field) {
  return extensions.map((extension) => extension[field]).filter((one) => !!one);
}

/** A server's permissions, for one, can forbid changing an annotation. */
export const isReadOnly = (view: AnnotationView) =>
  extensions.some((extension) => extension.isReadOnly?.(view));

type Tables = Required<Pick<Extension, "canvasKinds" | "scopes" | "exportConditions" | "requests">>;

/** The first entry under `key` in the tables that the extensions give for one field. */
export function lookUp<Field extends keyof Tables, Key extends keyof Tables[Field]>(
  field: Field,
  key: Key,
): Tables[Field][Key] | undefined {
  const all: Partial<Tables>[] = extensions;
  for (const extension of all) {
    const table: Tables[Field] | undefined = extension[field];
    if (table?.[key]) return table[key];
  }
}

export function handlerOf<Name extends keyof Requests>(name: Name) {
  const handler = lookUp("requests", name);
  if (!handler) throw new Error(`no extension answers "${name}"`);
  return handler;
}
