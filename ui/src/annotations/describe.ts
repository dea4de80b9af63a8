// How an annotation and its bodies are put into words.
import type { AnnotationView, Body, TimeRange, User } from "../api/bindings";
import { formatDate } from "../i18n/format";
import { isMessageKey, t } from "../i18n/t";

import { formatTime } from "../recordings/time";

export const isTag = (body: Body) => body.purpose === "tagging";
export const isLink = (body: Body) => !isTag(body) && Boolean(body.source) && !body.value;
export const isText = (body: Body) =>
  !isTag(body) && !isLink(body) && typeof body.value === "string";
export const isUnanchored = ({ scope }: AnnotationView) => scope.kind === "passage" && !scope.span;
export const purposeOf = (body: Body) => body.purpose ?? "commenting";

/** A purpose from another tool is shown by its own name. */
export function purposeLabel(purpose: string): string {
  const key = `purpose.${purpose}`;
  return isMessageKey(key) ? t(key) : purpose;
}

export function rangeLabel({ start, end }: TimeRange, decimals = 1): string {
  const from = formatTime(start, decimals);
  if (end === undefined) return t("scope.from", { start: from });
  return end === start ? from : t("scope.time", { start: from, end: formatTime(end, decimals) });
}

export function scopeLabel({ regions, scope, parent, creator }: AnnotationView): string {
  if (parent && regions.length === 0) {
    return creator?.name ? t("reply.from", { author: creator.name }) : t("purpose.replying");
  }
  if (regions.length > 1) return t("scope.regions", { count: regions.length });
  if (regions[0]) {
    const { shape, during } = regions[0];
    // A place has only points, lines and polygons.
    const name = t(
      `shape.${scope.kind === "place" && shape.type === "POLYLINE" ? "LINE" : shape.type}`,
    );
    return during ? `${name} · ${rangeLabel(during)}` : name;
  }
  switch (scope.kind) {
    case "region":
    case "whole":
      return t("scope.whole");
    case "time":
      return rangeLabel(scope.range);
    case "place":
      return t("scope.place", { place: scope.wkt });
    case "passage":
      return t(scope.span ? "scope.passage" : "scope.unanchored", { quote: scope.quote });
    case "cells":
      return t("scope.cells", { range: scope.range });
    case "notDrawable":
      return t("scope.notDrawable", { selector: scope.selector });
  }
}

const nameOf = (user?: User) => user?.name || user?.id;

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

export function searchableText({ bodies, creator }: AnnotationView): string {
  return [...bodies.map((body) => body.value ?? body.source), creator?.name].join(" ");
}
