import eslint from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import { importX } from "eslint-plugin-import-x";
import typescript from "typescript-eslint";

/** The folders of src that each folder may import, beside itself. */
const MAY_IMPORT = {
  network: [],
  calculus: ["network"],
  admission: ["calculus", "network"],
  simulation: ["network"],
  formats: ["network"],
  fitting: ["network"],
  store: ["admission", "calculus", "network"],
  control: ["store", "simulation", "admission", "calculus", "network"],
  api: ["control", "simulation", "admission", "calculus", "network"],
  dashboard: ["client", "admission", "calculus", "network"],
};
const PURE = ["network", "calculus", "admission", "simulation", "formats", "fitting"];
const IMPURE_PACKAGES = ["node:*", "graphql*", "type-graphql", "@prisma/*", "pg", "fastify", "pino"];
const IMPURE_GLOBALS = ["Date", "performance", "process", "fetch", "console", "setTimeout", "setInterval"];

export default typescript.config(
  { ignores: ["dist", "coverage", "**/generated"] },
  eslint.configs.recommended,
  typescript.configs.strict,
  { files: ["**/*.{js,mjs}"], rules: { "no-undef": "off" } },
  {
    files: ["src/**/*.{ts,tsx}"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts", ".tsx"],
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-extraneous-class": ["error", { allowWithDecorator: true }],
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": [
        "error",
        {
          zones: Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
            target: `src/${folder}`,
            from: "src",
            except: [folder, ...allowed].map((name) => `./${name}`),
          })),
        },
      ],
    },
  },
  {
    files: PURE.map((folder) => `src/${folder}/**`),
    rules: {
      "no-restricted-imports": ["error", { patterns: IMPURE_PACKAGES }],
      "no-restricted-globals": ["error", ...IMPURE_GLOBALS],
      "no-restricted-properties": ["error", { object: "Math", property: "random" }],
    },
  },
  {
    files: ["test/**"],
    rules: { "@typescript-eslint/no-non-null-assertion": "off", "@typescript-eslint/no-explicit-any": "off" },
  },
);
