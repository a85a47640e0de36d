import js from "@eslint/js";
import typescript from "typescript-eslint";

export default [
  { ignores: ["artifacts", "wwwroot-assets/dist"] },
  js.configs.recommended,
  ...typescript.configs.strictTypeChecked.map((config) => ({ ...config, files: ["**/*.ts"] })),
  {
    files: ["**/*.ts"],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
];
