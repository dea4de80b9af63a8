// Draws names that have been laid out.
import Feature from "ol/Feature";
import OlPoint from "ol/geom/Point";
import VectorImageLayer from "ol/layer/VectorImage";
import VectorSource from "ol/source/Vector";
import { Circle, Fill, Stroke, Style, Text } from "ol/style";
import { flip } from "../../stage/coordinates";
import type { Label, PlacedLabel } from "./labelLayout";
import { token } from "./theme";

const SIZES = { own: "600 12px", country: "600 10px", town: "11px" };

export class LabelLayer {
  #source = new VectorSource({ wrapX: false });
  readonly layer = new VectorImageLayer({
    source: this.#source,
    imageRatio: 1.25,
    renderBuffer: 250,
  });
  #shown = "";

  show(labels: PlacedLabel[]) {
    const [family, ink, soft, halo] = ["--font", "--text", "--text-soft", "--land"].map(token);
    const shown = JSON.stringify([labels, ink]);
    if (shown === this.#shown) return;
    this.#shown = shown;
    const [own, other] = [new Fill({ color: ink }), new Fill({ color: soft })];
    const stroke = new Stroke({ color: halo, width: 3, lineJoin: "round" });
    const dot = new Circle({ radius: 2, fill: other });
    const features = labels.map(({ kind, at, text, offset: [offsetX, offsetY] }) => {
      const [font, fill] = [`${SIZES[kind]} ${family}`, kind === "own" ? own : other];
      const feature = new Feature(new OlPoint(flip(at)));
      feature.setStyle(
        new Style({
          image: kind === "town" ? dot : undefined,
          text: new Text({ text, font, fill, stroke, offsetX, offsetY }),
        }),
      );
      return feature;
    });
    this.#source.clear(true);
    this.#source.addFeatures(features);
  }
}

/** Gives the way to tell how wide a label is drawn, in screen pixels. */
export function labelRuler(): (label: Label) => number {
  const [context, family] = [document.createElement("canvas").getContext("2d"), token("--font")];
  return ({ kind, text }) => {
    if (!context) return 0;
    context.font = `${SIZES[kind]} ${family}`;
    return context.measureText(text).width;
  };
}
