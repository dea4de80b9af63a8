// Saves the map in view as a picture, with its scale and its credits.
import type OlMap from "ol/Map";
import { tick } from "svelte";
import { call } from "../../kit/api/call";
import { fileName } from "../../kit/messages/format";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { notices } from "../../kit/notices/notices.svelte";
import { chooseDestination } from "../../kit/widgets/fileDialogs";
import type { Surface } from "../../stage/surface";
import type { Pane } from "../../state/pane.svelte";
import { credits, scaleBar } from "./legend";
import { token } from "./theme";

/** Pixels of the picture to one of the layout, so that it is sharp in print. */
const SHARPNESS = 2;
const [LINE, MARGIN] = [15, 8];

function drawLayers(context: CanvasRenderingContext2D, map: OlMap) {
  const layers = map.getViewport()?.querySelectorAll<HTMLCanvasElement>("canvas:first-child");
  for (const canvas of layers ?? []) {
    if (canvas.width * canvas.height === 0) continue;
    const { a, b, c, d, e, f } = new DOMMatrix(canvas.style.transform);
    context.save();
    context.globalAlpha = Number(canvas.parentElement?.style.opacity || 1);
    context.transform(a, b, c, d, e, f);
    context.drawImage(canvas, 0, 0);
    context.restore();
  }
}

function wrapped(context: CanvasRenderingContext2D, text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && context.measureText(longer).width <= width) lines.splice(-1, 1, longer);
    else lines.push(word);
  }
  return lines;
}

/** The legend goes in a strip of its own, where it hides nothing. */
function compose(surface: Surface): HTMLCanvasElement {
  const [width = 0, height = 0] = surface.map.getSize() ?? [];
  const picture = document.createElement("canvas");
  const context = picture.getContext("2d");
  if (!context) throw new Error(t("map.noPicture"));
  const [font, scale] = [`11px ${token("--font")}`, scaleBar(surface.viewpoint)];
  context.font = font;
  const lines = wrapped(context, credits(), width - scale.pixels - 4 * MARGIN);
  const strip = lines.length * LINE + 2 * MARGIN;
  Object.assign(picture, { width: width * SHARPNESS, height: (height + strip) * SHARPNESS });
  context.scale(SHARPNESS, SHARPNESS);

  context.fillStyle = token("--sea");
  context.fillRect(0, 0, width, height);
  drawLayers(context, surface.map);
  context.fillStyle = token("--raised");
  context.fillRect(0, height, width, strip);

  const baseline = height + MARGIN + 11;
  Object.assign(context, { font, fillStyle: token("--text"), strokeStyle: token("--text") });
  context.fillText(scale.label, MARGIN + 5, baseline - 1);
  context.stroke(new Path2D(`M${MARGIN} ${baseline - 4}v8h${scale.pixels}v-8`));
  context.textAlign = "right";
  lines.forEach((line, index) => context.fillText(line, width - MARGIN, baseline + index * LINE));
  return picture;
}

async function drawSharply(surface: Surface): Promise<HTMLCanvasElement> {
  const { map } = surface;
  const usual = map.getPixelRatio();
  // Image layers keep what they have drawn, whatever its sharpness.
  const redrawAt = (ratio: number) => {
    map.setPixelRatio(ratio);
    for (const layer of map.getAllLayers()) layer.changed();
  };
  try {
    redrawAt(SHARPNESS);
    await new Promise((done) => map.once("rendercomplete", done));
    return compose(surface);
  } finally {
    redrawAt(usual);
  }
}

export async function saveMapPicture(pane: Pane, surface: Surface) {
  const kind = { name: "PNG", extensions: ["png"] };
  const path = await chooseDestination(t("map.pictureTitle"), t("menu.map"), kind);
  if (!path) return;
  // Handles and highlights do not belong in a picture.
  pane.select(null);
  pane.hovered = null;
  await tick();
  async function write(path: string) {
    const png = (await drawSharply(surface)).toDataURL("image/png").replace(/^[^,]*,/, "");
    await call("save_map_picture", { path, png });
  }
  await jobs.run(t("picture.job"), () => write(path), { cancellable: false });
  notices.tell(t("picture.done", { file: fileName(path) }));
}
