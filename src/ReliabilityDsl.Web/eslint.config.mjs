import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

// Node's, and those of the functions that the tests send to the browser.
const globals = ["Buffer", "URL", "process", "performance", "setTimeout", "document", "DataTransfer", "Event", "File"];

export default defineConfig(
    { ignores: ["bin", "obj"] },
    js.configs.recommended,
    { rules: { "max-len": ["error", 140], eqeqeq: "error" } },
    {
        files: ["**/*.ts"],
        extends: [typescript.configs.strictTypeChecked],
        languageOptions: { parserOptions: { projectService: true } },
    },
    {
        files: ["**/*.mjs"],
        languageOptions: { globals: Object.fromEntries(globals.map((name) => [name, "readonly"])) },
    },
);
