// Reduces HTML to its words, for where markup cannot be shown.

/** The document that is parsed is inert: it runs no script and fetches nothing. */
export function textOfHtml(html: string): string {
  const { body } = new DOMParser().parseFromString(html, "text/html");
  for (const hidden of body.querySelectorAll("script, style")) hidden.remove();
  for (const block of body.querySelectorAll("p, div, li, br, h1, h2, h3, h4")) block.after("\n");
  return (body.textContent ?? "").replaceAll("\u00a0", " ").trim();
}
