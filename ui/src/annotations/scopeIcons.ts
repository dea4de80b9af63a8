import Circle from "@lucide/svelte/icons/circle";
import Clock from "@lucide/svelte/icons/clock";
import FileText from "@lucide/svelte/icons/file-text";
import Globe from "@lucide/svelte/icons/globe";
import MapPin from "@lucide/svelte/icons/map-pin";
import Pentagon from "@lucide/svelte/icons/pentagon";
import Quote from "@lucide/svelte/icons/quote";
import Shapes from "@lucide/svelte/icons/shapes";
import Signature from "@lucide/svelte/icons/signature";
import Slash from "@lucide/svelte/icons/slash";
import Square from "@lucide/svelte/icons/square";
import SquareDashed from "@lucide/svelte/icons/square-dashed";
import Table from "@lucide/svelte/icons/table";
import type { AnnotationView, Scope, Shape } from "../api/bindings";
import type { Icon } from "../widgets/icon";

export const shapeIcons: Record<Shape["type"], Icon> = {
  RECTANGLE: Square,
  POLYGON: Pentagon,
  ELLIPSE: Circle,
  LINE: Slash,
  POLYLINE: Signature,
  MULTIPOLYGON: Shapes,
  POINT: MapPin,
  GROUP: Shapes,
};

const scopeIcons: Record<Scope["kind"], Icon> = {
  region: FileText,
  whole: FileText,
  time: Clock,
  place: Globe,
  passage: Quote,
  cells: Table,
  notDrawable: SquareDashed,
};

export function iconOf({ regions, scope }: AnnotationView): Icon {
  const type = regions[0]?.shape.type;
  if (scope.kind === "place" && type === "POLYLINE") return shapeIcons.LINE;
  return type ? shapeIcons[type] : scopeIcons[scope.kind];
}
