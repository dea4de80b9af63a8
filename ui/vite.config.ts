import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig, type Plugin } from "vitest/config";

/** Lists the folders of the packages that have code or data in the bundle, for scripts/licences.mjs. */
const listBundledPackages: Plugin = {
  name: "list-bundled-packages",
  generateBundle(_, bundle) {
    const folders = Object.values(bundle)
      .flatMap((file) => (file.type === "chunk" ? Object.entries(file.modules) : []))
      .filter(([, { renderedLength }]) => renderedLength > 0)
      .flatMap(([id]) => id.match(/(node_modules\/.*)?node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
    const source = JSON.stringify([...new Set(folders)].sort());
    this.emitFile({ type: "asset", fileName: "bundled-packages.json", source });
  },
};

export default defineConfig({
  plugins: [svelte(), listBundledPackages],
  // The bundle is read from the binary, so splitting it would gain nothing.
  build: { target: "safari16", chunkSizeWarningLimit: 1200, reportCompressedSize: false },
  test: { setupFiles: ["vitest.setup.ts"] },
});
