import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist/", "pkg/", "target/", "test-results/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { ignores: ["www/**"], languageOptions: { globals: globals.node } },
  { files: ["www/**"], languageOptions: { globals: { ...globals.browser, ...globals.serviceworker } } },
  // Browser tests hold functions that run inside the page.
  { files: ["tests/**"], languageOptions: { globals: globals.browser } },
];
