import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [svelte()],
  // The bundle is read from the binary, so splitting it would gain nothing.
  build: { target: "safari16", chunkSizeWarningLimit: 1200, reportCompressedSize: false },
  test: { setupFiles: ["vitest.setup.ts"] },
});
