// Small files of pages' text, made for the tests.
import { SCAN } from "./pictures.mjs";

const escaped = (text) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");

/** Line n lies at y = 100 n + 100, and its word m at x = 150 m + 50, 120 wide and 40 high. `scale` is units a pixel. */
export function alto(
  lines,
  { picture = "", scale = 1, width = SCAN.width, height = SCAN.height } = {},
) {
  const place = (x, y, w, h) =>
    `HPOS="${x * scale}" VPOS="${y * scale}" WIDTH="${w * scale}" HEIGHT="${h * scale}"`;
  const line = (text, row) => {
    const words = text
      .split(" ")
      .map(
        (word, column) =>
          `<String CONTENT="${escaped(word)}" WC="0.9" ${place(150 * column + 50, 100 * row + 100, 120, 40)}/>`,
      );
    return `<TextLine ${place(50, 100 * row + 100, 150 * words.length - 30, 40)}>${words.join("<SP/>")}</TextLine>`;
  };
  return `<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v3#"><Description><MeasurementUnit>${scale === 1 ? "pixel" : "mm10"}</MeasurementUnit>
<sourceImageInformation><fileName>${picture}</fileName></sourceImageInformation></Description>
<Layout><Page WIDTH="${width * scale}" HEIGHT="${height * scale}"><PrintSpace><TextBlock>${lines.map(line).join("\n")}</TextBlock></PrintSpace></Page></Layout></alto>`;
}
