// How an annotation and its bodies are put into words.
import type { AnnotationView, Body, Shape, User } from "../kit/api/bindings";
import { textOfHtml } from "../kit/html/textOfHtml";
import { formatDate } from "../kit/messages/format";
import { isMessageKey, t } from "../kit/messages/t";
import { hasKeyFrames, rangeLabel, rangeOf } from "../kit/time/time";
import { lookUp } from "./extensions";

export const isTag = (body: Body) => body.purpose === "tagging";
export const isLink = (body: Body) => !isTag(body) && Boolean(body.source) && !body.value;
export const isText = (body: Body) =>
  !isTag(body) && !isLink(body) && typeof body.value === "string";
export const isHtml = (body: Body | undefined) => body?.format === "text/html";

/** Mirador's editor gives its ordinary notes, which are HTML, the purpose "describing". */
export const purposeOf = (body: Body) =>
  !body.purpose || (body.purpose === "describing" && isHtml(body)) ? "commenting" : body.purpose;

/** A purpose from another tool is shown by its own name. */
export function purposeLabel(purpose: string): string {
  const key = `purpose.${purpose}`;
  return isMessageKey(key) ? t(key) : purpose;
}

/** Whether the part that an annotation means cannot be found on its canvas. */
export const hasBrokenScope = (view: AnnotationView) =>
  lookUp("scopes", view.scope.kind)?.isBroken?.(view) ?? false;

export function shapeTypeOf({ regions, scope }: AnnotationView): Shape["type"] | undefined {
  const drawn = regions[0]?.shape.type;
  return drawn && (lookUp("scopes", scope.kind)?.shapeType?.(drawn) ?? drawn);
}

export function scopeLabel(view: AnnotationView): string {
  const { regions, scope, parent, creator } = view;
  if (parent && regions.length === 0) {
    return creator?.name ? t("reply.from", { author: creator.name }) : t("purpose.replying");
  }
  if (regions.length > 1 && !hasKeyFrames(regions))
    return t("scope.regions", { count: regions.length });
  const [type, during] = [shapeTypeOf(view), rangeOf(view)];
  if (type) return [t(`shape.${type}`), during && rangeLabel(during)].filter(Boolean).join(" · ");
  if (scope.kind === "notDrawable") return t("scope.notDrawable", { selector: scope.selector });
  return lookUp("scopes", scope.kind)?.label(view) ?? t("scope.whole");
}

const TEXT_READER = "urn:x-postil:machine-read";

const nameOf = (user?: User) =>
  user?.id === TEXT_READER ? `${t("lineState.machine")} (${user.name})` : user?.name || user?.id;

/** Who made it and when, and who last changed it. */
export function byline(made: Pick<Body, "creator" | "created" | "updatedBy" | "updated">): string {
  const [created, updated] = [made.created, made.updated].map((date) => date && formatDate(date));
  const editor = nameOf(made.updatedBy);
  const parts = [nameOf(made.creator), created];
  if (updated && editor && editor !== parts[0])
    parts.push(t("byline.editedBy", { editor, updated }));
  else if (updated && updated !== created) parts.push(t("byline.edited", { updated }));
  return parts.filter(Boolean).join(" · ");
}

/** Parsing is too slow to do again for each key typed into the filter. */
const htmlTexts = new WeakMap<Body, string>();

function plainTextOf(body: Body): string | undefined {
  if (!isHtml(body)) return body.value ?? body.source;
  if (!htmlTexts.has(body)) htmlTexts.set(body, textOfHtml(body.value ?? ""));
  return htmlTexts.get(body);
}

/** Its first transcription, as one line. */
export function transcriptionOf({ bodies }: AnnotationView): string {
  const body = bodies.find((one) => one.purpose === "transcribing" && one.value);
  return (body && plainTextOf(body)?.replace(/\s+/g, " ").trim()) ?? "";
}

/** A few words by which to know it. */
export const wordsOf = (view: AnnotationView) =>
  view.summary || transcriptionOf(view) || view.tags.join(", ") || scopeLabel(view);

export function searchableText({ bodies, creator }: AnnotationView): string {
  return [...bodies.map(plainTextOf), creator?.name].join(" ");
}
