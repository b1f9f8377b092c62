import js from "@eslint/js";
import typescript from "typescript-eslint";

export default typescript.config(
  js.configs.recommended,
  // The type checker sees undefined names, and a test fails on one.
  {
    rules: {
      "no-undef": "off",
      "eqeqeq": "error",
      "prefer-const": "error",
      "max-len": ["error", { code: 110, ignoreRegExpLiterals: true, ignoreTemplateLiterals: true }],
    },
  },
  {
    files: ["cli/editors/vscode/src/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }] },
  },
  { files: ["**/*.d.ts"], extends: [typescript.configs.base], rules: { "no-unused-vars": "off" } },
  {
    // They share one scope.
    files: ["cli/web/page/*.js"],
    languageOptions: { sourceType: "script" },
    rules: {
      "no-unused-vars": ["error", { vars: "local" }],
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
    },
  },
);
