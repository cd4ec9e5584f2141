import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [svelte()],
  build: {
    // The oldest WebKit that we run in. CSS nesting and light-dark() are lowered to suit it.
    target: "safari16",
    // The content security policy refuses fonts in data URIs.
    assetsInlineLimit: 0,
    // The PDF reader is large, and is loaded only when a PDF is shown.
    chunkSizeWarningLimit: 600,
    rolldownOptions: {
      // It looks for its image decoders by name.
      output: { assetFileNames: ({ names }) => `assets/[name]${names[0].endsWith(".wasm") ? "" : "-[hash]"}[extname]` },
    },
  },
});
