import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import { importX } from "eslint-plugin-import-x";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Each folder of lib/ and the others that it may import. */
const layers = {
  protocol: [],
  input: ["protocol"],
  liquid: ["input"],
  journal: ["input"],
  links: ["protocol"],
  bus: ["links", "protocol"],
  commands: ["bus", "input", "protocol"],
  devices: ["bus", "commands", "input", "liquid", "protocol"],
  operations: ["bus", "commands", "devices", "input", "journal", "liquid", "protocol"],
  sim: ["commands", "devices", "input", "links", "protocol"],
};

const zones = [
  ...Object.entries(layers).map(([layer, allowed]) => ({
    target: `lib/${layer}`,
    from: Object.keys(layers)
      .filter((other) => other !== layer && !allowed.includes(other))
      .map((other) => `lib/${other}`),
  })),
  { target: "lib/*.ts", from: "lib/*/**" },
  { target: "lib", from: "nodes" },
  { target: ["lib", "nodes"], from: ["bench", "demo", "scripts", "test"] },
];

export default defineConfig(
  { ignores: ["dist", "resources", ".cache", ".demo", "coverage"] },
  js.configs.recommended,
  typescript.configs.strict,
  // A command without a value or a result is a `Command<void>`.
  { languageOptions: { globals: globals.node }, rules: { "@typescript-eslint/no-invalid-void-type": "off" } },
  {
    files: ["{lib,nodes,scripts,demo,bench}/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: "tsconfig.json" } },
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { zones }],
      eqeqeq: "error",
    },
  },
  {
    files: ["nodes/*/editor.ts", "nodes/**/editor/**/*.ts"],
    languageOptions: { parserOptions: { project: "tsconfig.editor.json" } },
    rules: {
      "no-restricted-globals": ["error", ...Object.keys(globals.node).filter((name) => !(name in globals.browser))],
      "no-restricted-imports": ["error", { patterns: ["node:*"] }],
    },
  },
  {
    files: ["{scripts,demo,bench}/**/*.ts"],
    languageOptions: { parserOptions: { project: "tsconfig.tools.json" } },
  },
  {
    files: ["lib/**/*.ts"],
    rules: { "no-restricted-imports": ["error", { patterns: ["node-red", "@node-red/*"] }] },
  },
  {
    files: ["test/**"],
    languageOptions: { globals: globals.mocha },
    rules: {
      "no-restricted-properties": ["error", ...["describe", "it"].map((object) => ({ object, property: "only" }))],
    },
  },
);
