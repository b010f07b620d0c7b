import js from "@eslint/js";
import typescript from "typescript-eslint";

const globals = [
  "Buffer",
  "DataTransfer",
  "DragEvent",
  "File",
  "FileReader",
  "HTMLAnchorElement",
  "IDBObjectStore",
  "URL",
  "console",
  "document",
  "location",
  "navigator",
  "performance",
  "process",
  "window",
];

export default typescript.config(
  js.configs.recommended,
  {
    files: ["src/**/*.ts"],
    extends: typescript.configs.strictTypeChecked,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-confusing-void-expression": [
        "error",
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  {
    files: ["tests/**/*.js", "build.js"],
    languageOptions: { globals: Object.fromEntries(globals.map((name) => [name, "readonly"])) },
  },
);
