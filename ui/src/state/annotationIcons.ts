// The icon that stands for an annotation where it has no crop.
import Circle from "@lucide/svelte/icons/circle";
import FileText from "@lucide/svelte/icons/file-text";
import MapPin from "@lucide/svelte/icons/map-pin";
import Pentagon from "@lucide/svelte/icons/pentagon";
import Shapes from "@lucide/svelte/icons/shapes";
import Signature from "@lucide/svelte/icons/signature";
import Slash from "@lucide/svelte/icons/slash";
import Square from "@lucide/svelte/icons/square";
import SquareDashed from "@lucide/svelte/icons/square-dashed";
import type { AnnotationView, Shape } from "../kit/api/bindings";
import type { Icon } from "../kit/widgets/icon";
import { shapeTypeOf } from "./describe";
import { lookUp } from "./extensions";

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

export function iconOf(view: AnnotationView): Icon {
  const [type, { kind }] = [shapeTypeOf(view), view.scope];
  if (type) return shapeIcons[type];
  return kind === "notDrawable" ? SquareDashed : (lookUp("scopes", kind)?.icon ?? FileText);
}
