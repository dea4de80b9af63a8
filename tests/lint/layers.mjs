// ESLint rules for the shape of the interface, which docs/interface.md describes.
import { existsSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";

const SOURCE = fileURLToPath(new URL("../../ui/src", import.meta.url));

/**
 * From the top down. A file may import from its own folder and from the rows below, so no circle
 * can form. A star stands for any number of folders, which may not import each other.
 */
const LAYERS = [
  ".",
  "app",
  "features/*",
  "canvases/*",
  "stage/tools",
  "stage",
  "state/components",
  "state",
  "kit/actions",
  "kit/html",
  "kit/notices",
  "kit/widgets",
  "kit/time",
  "kit/pixels",
  "kit/geometry",
  "kit/api",
  "kit/messages",
  "kit/styles",
];

/** The folder of `ui/src` that a file counts as being in, and its row; -1 if it has none. */
function layerOf(file) {
  const parts = (relative(SOURCE, dirname(file)) || ".").split(sep);
  const starred = LAYERS.indexOf(`${parts[0]}/*`);
  if (starred >= 0 && parts.length > 1)
    return { folder: parts.slice(0, 2).join("/"), row: starred };
  return { folder: parts.join("/"), row: LAYERS.indexOf(parts.join("/")) };
}

const oneWayImports = {
  meta: {
    type: "problem",
    messages: {
      upward: "{{from}} may not import from {{to}}, which is above it. See docs/interface.md.",
      sideways: "{{from}} may not import from {{to}}. They meet through state/extensions.ts.",
      unlisted: "The folder {{from}} is in no layer. Give it a row in tests/lint/layers.mjs.",
    },
  },
  create(context) {
    const from = layerOf(context.filename);
    function check({ source }) {
      if (!/^[./]/.test(source?.value ?? "")) return;
      // Vite reads a leading slash as the root of `ui`.
      const base = source.value.startsWith("/") ? dirname(SOURCE) : dirname(context.filename);
      const path = resolve(base, `./${source.value}`);
      if (relative(SOURCE, path).startsWith("..")) return;
      const to = layerOf(existsSync(resolve(path, "index.ts")) ? resolve(path, "index.ts") : path);
      if (to.folder === from.folder || to.row > from.row) return;
      const messageId = to.row === from.row ? "sideways" : "upward";
      context.report({ node: source, messageId, data: { from: from.folder, to: to.folder } });
    }
    return {
      Program(node) {
        if (from.row < 0)
          context.report({ node, messageId: "unlisted", data: { from: from.folder } });
      },
      "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": check,
    };
  },
};

const KIND_OF_CANVAS = [
  "MemberExpression[property.name=kind]:matches([object.name=canvas], [object.property.name=canvas])",
  "VariableDeclarator:matches([init.name=canvas], [init.property.name=canvas]) > ObjectPattern > [key.name=kind]",
  ":matches(BinaryExpression, SwitchCase) > Literal[value=/^(image|audio|video|table)$/]",
];

const noCanvasKind = {
  meta: {
    type: "problem",
    messages: {
      read: "Only canvases/ looks at a canvas's kind. Add to its definition in state/canvasKinds.ts.",
    },
  },
  create(context) {
    if (layerOf(context.filename).folder.startsWith("canvases/")) return {};
    return { [KIND_OF_CANVAS.join(", ")]: (node) => context.report({ node, messageId: "read" }) };
  },
};

const openingComment = {
  meta: { type: "suggestion", messages: { missing: "Open the file with a line on its job." } },
  create: (context) => ({
    Program() {
      if (/^(\/\/|<!--) \S/.test(context.sourceCode.text)) return;
      context.report({ loc: { line: 1, column: 0 }, messageId: "missing" });
    },
  }),
};

export default {
  rules: {
    "one-way-imports": oneWayImports,
    "no-canvas-kind": noCanvasKind,
    "opening-comment": openingComment,
  },
};
