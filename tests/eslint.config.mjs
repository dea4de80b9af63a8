// Lints the whole repository: `npm run lint` in this folder.
import js from "@eslint/js";
import svelte from "eslint-plugin-svelte";
import globals from "globals";
import ts from "typescript-eslint";
import layers from "./lint/layers.mjs";

export default ts.config(
  { ignores: ["**/node_modules", "target", "gen", "ui/dist", "ui/src/kit/api/bindings.ts"] },
  js.configs.recommended,
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: globals.node } },
  // These pass functions to be run in a page.
  {
    files: ["**/{window,chromium,support}/*.mjs", "**/bench/window-*.mjs"],
    languageOptions: { globals: globals.browser },
  },
  { files: ["ui/**/*.{ts,svelte}"], extends: [ts.configs.strict] },
  {
    files: ["ui/src/**/*.{ts,svelte}"],
    plugins: { layers },
    rules: {
      "layers/one-way-imports": "error",
      "layers/no-canvas-kind": "error",
      "layers/opening-comment": "error",
    },
  },
  {
    files: ["ui/**/*.svelte", "ui/**/*.svelte.ts"],
    extends: [svelte.configs.recommended],
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: {
      // Svelte's own rule knows that props are declared with `let`.
      "prefer-const": "off",
      "svelte/prefer-const": "error",
      // Plain Maps and Sets are used on purpose, for indexes that nothing displays.
      "svelte/prefer-svelte-reactivity": "off",
    },
  },
);
