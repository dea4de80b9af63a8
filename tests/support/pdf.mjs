// Small PDFs, written by hand.

/** One page of 144 × 216 points (a canvas of 600 × 900). `entries` go into the page's dictionary. */
export function pdf(entries = "", content = "0.9 0.86 0.75 rg 0 0 144 216 re f") {
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
    `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 144 216] /Contents 4 0 R ${entries} >>`,
    `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
  ];
  let [text, index] = ["%PDF-1.4\n", "xref\n0 5\n0000000000 65535 f \n"];
  for (const [n, object] of objects.entries()) {
    index += `${String(text.length).padStart(10, "0")} 00000 n \n`;
    text += `${n + 1} 0 obj\n${object}\nendobj\n`;
  }
  return `${text}${index}trailer\n<< /Size 5 /Root 1 0 R >>\nstartxref\n${text.length}\n%%EOF\n`;
}

/** A note, a highlight with words in UTF-16, and a link, which is nobody's comment. */
export const COMMENTS = `/Annots [
  << /Subtype /Text /Rect [12 180 36 204] /Contents (A seal) /T (Reader) /CreationDate (D:20240131120000+01'00') >>
  << /Subtype /Highlight /Rect [0 0 144 216] /QuadPoints [24 120 96 120 24 108 96 108] /Contents <FEFF573056FE> >>
  << /Subtype /Link /Rect [0 0 10 10] >> ]`;
