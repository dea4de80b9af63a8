// Lays out the file: a list of the parts, and then each licence text once, with the parts that it covers.

const WIDTH = 80;

/**
 * Many packages name a licence but carry no file of it. They get the standard text, which is cut from another
 * part's file: from where `begins` matches to the end of `ends`. The first that a package allows is taken.
 */
const STANDARD = {
  MIT: { begins: /Permission is hereby granted, free of charge/, ends: /IN\s+THE\s+SOFTWARE\./ },
  "Apache-2.0": { begins: /Apache License\s+Version 2\.0/, ends: /END OF TERMS AND CONDITIONS/ },
  "MPL-2.0": { begins: /Mozilla Public License Version 2\.0/, ends: /Exhibit B - [^]*v\. 2\.0\./ },
  "BSD-2-Clause": { begins: /Redistribution and use(?![^]*endorse)/, ends: /SUCH\s+DAMAGE\./ },
  "BSD-3-Clause": {
    begins: /Redistribution and use(?=[^]*name of the copyright holder nor)/,
    ends: /SUCH\s+DAMAGE\./,
  },
  "Unicode-3.0": { begins: /UNICODE LICENSE V3/, ends: /[^]*copyright holder\./ },
};

function standardText(id, parts) {
  const { begins, ends } = STANDARD[id];
  const pattern = new RegExp(`${begins.source}[^]*?${ends.source}`);
  for (const { licence, files = [] } of parts) {
    if (!licence?.split(/ OR |\//).includes(id)) continue;
    const [text] = files.flatMap(({ text }) => text.match(pattern) ?? []);
    if (text) return text;
  }
  throw new Error(`No part carries the text of ${id}.`);
}

const titleOf = ({ name, version }) => (version ? `${name} ${version}` : name);

/** One of each choice in an SPDX expression such as `(MIT OR Apache-2.0) AND Unicode-3.0`. */
function chosenLicences(part) {
  return part.licence.split(" AND ").map((choice) => {
    const allowed = choice.replace(/[()]/g, "").split(/ OR |\s*\/\s*/);
    const id = Object.keys(STANDARD).find((id) => allowed.includes(id));
    if (!id) throw new Error(`${titleOf(part)} has no licence file, and ${choice} is not known.`);
    return id;
  });
}

function wrapped(text, indent = "") {
  const lines = text
    .trim()
    .replace(/\s+/g, " ")
    .match(new RegExp(`\\S.{0,${WIDTH - indent.length - 1}}(?= |$)|\\S+`, "g"));
  return lines.map((line) => indent + line).join("\n");
}

function authorsLine({ name, authors = [] }) {
  const names = authors.map((author) => author.replace(/\s*[<(].*/, "")).filter(Boolean);
  return `Copyright ${names.join(", ") || `the authors of ${name}`}`;
}

function sourceLine(part) {
  if (!part.address) throw new Error(`${titleOf(part)} does not say where its source is.`);
  return `Unchanged. Its source is at ${part.address}`;
}

const heading = (title) => `${"=".repeat(WIDTH)}\n${title}\n${"=".repeat(WIDTH)}`;

/** `sections` has a list of parts under each title. Throws if a part has no licence that can be given. */
export function licencesText(sections) {
  const parts = Object.values(sections).flat();
  const texts = new Map();

  /** Texts that differ only in their spacing are one. Gives the text's number. */
  function cite(text, user) {
    const key = text.replace(/\s+/g, "");
    if (!texts.has(key)) texts.set(key, { number: texts.size + 1, text, users: new Set() });
    texts.get(key).users.add(user);
    return texts.get(key).number;
  }

  function entry(part) {
    const { licence, files = [], needsNoText } = part;
    const title = titleOf(part);
    if (!licence) throw new Error(`${title} names no licence.`);
    const lacksText = !needsNoText && files.every(({ path }) => path.includes("/"));
    const numbers = new Set([
      ...(lacksText ? chosenLicences(part) : []).map((id) => cite(standardText(id, parts), title)),
      ...files.map(({ path, text }) =>
        cite(text, path.includes("/") ? `${title} (${path})` : title),
      ),
    ]);
    const details = [
      part.copyright ?? (lacksText && authorsLine(part)),
      part.remark,
      licence.includes("MPL-") && sourceLine(part),
    ].filter(Boolean);
    const references = [...numbers].map((number) => ` [${number}]`).join("");
    return [
      wrapped(`${title}: ${licence}${references}`),
      ...details.map((detail) => wrapped(detail, "    ")),
    ].join("\n");
  }

  const lists = Object.entries(sections).flatMap(([title, parts]) => [
    heading(title),
    parts.map(entry).join("\n"),
  ]);
  const licences = [...texts.values()].flatMap(({ number, text, users }) => [
    heading(wrapped(`[${number}] ${[...users].join(", ")}`)),
    text
      .replace(/\r\n?|\f/g, "\n")
      .replace(/^\s*\n/, "")
      .replace(/^.{101,}$/gm, (line) => (line.trim() ? wrapped(line) : ""))
      .trimEnd(),
  ]);
  const opening = wrapped(
    "Postil is made of the parts below. A number in brackets stands for one of the licence texts that follow the list.",
  );
  return `${[opening, ...lists, ...licences].join("\n\n")}\n`;
}
