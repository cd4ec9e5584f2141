import js from "@eslint/js";
import svelte from "eslint-plugin-svelte";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

export default defineConfig(
  globalIgnores(["**/target/", "ui/dist/", "src-tauri/gen/", "ui/src/lib/bindings.ts"]),
  js.configs.recommended,
  {
    files: ["ui/**/*.{ts,svelte}", "verifier/**/*.{ts,tsx}"],
    extends: [ts.configs.strict],
    languageOptions: { globals: globals.browser },
  },
  svelte.configs.recommended,
  {
    files: ["ui/**/*.svelte", "ui/**/*.svelte.ts"],
    languageOptions: { parserOptions: { parser: ts.parser } },
    // svelte-check knows the type names that this rule cannot see.
    rules: { "no-undef": "off" },
  },
  { files: ["tests/**/*.js", "*.js", "ui/*.js", "verifier/**/*.js"], languageOptions: { globals: globals.node } },
);
