// What Mirador with mirador-annotation-editor does to the records of a Heratio site.

const bodiesOf = (json) => [json.body ?? []].flat();

export const isListed = (json) =>
  [json.motivation].flat().some((name) => name === "commenting" || name === "tagging");

/**
 * The editor saves from its own copy: one note, the tags, and the drawing. `note` and `dx` are what
 * the person changes. Only rectangles are imitated here.
 */
export function savedInEditor(json, { note, dx = 0 } = {}) {
  const text = bodiesOf(json).find(({ purpose }) => purpose === "describing");
  const textBody = { type: "TextualBody", purpose: "describing", ...text };
  textBody.value = note ?? textBody.value;
  const tags = bodiesOf(json)
    .filter(({ purpose }) => purpose === "tagging")
    .map(({ value }) => ({ id: value, type: "TextualBody", purpose: "tagging", value }));
  const state = JSON.parse(json.maeData.target.drawingState);
  const [shape] = state.shapes;
  shape.x += dx;
  const { x, y, width, height } = shape;
  const outline = `M ${x} ${y} L ${x + width} ${y} L ${x + width} ${y + height} L ${x} ${y + height} Z`;
  const target = { drawingState: JSON.stringify(state), svg: `<svg><path d='${outline}'/></svg>` };
  const canvas = (json.target.source ?? json.target).split("#")[0];
  return {
    ...json,
    body: [textBody, ...tags],
    target: `${canvas}#xywh=${x},${y},${width},${height}`,
    maeData: { ...json.maeData, textBody, target },
    lastSavedDate: "1/1/26, 9:00 AM",
  };
}

/** A rectangle with a note, as the editor creates it. Its note is HTML, and does not say so. */
export function madeInEditor(canvas, html, [x, y, width, height]) {
  const shapes = [{ type: "rectangle", x, y, width, height, scaleX: 1, scaleY: 1, rotation: 0 }];
  const maeData = {
    templateType: "multiple_body",
    target: { drawingState: JSON.stringify({ shapes }) },
  };
  const made = savedInEditor({ motivation: "commenting", target: canvas, maeData }, { note: html });
  return { ...made, target: canvas };
}
