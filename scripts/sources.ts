/** The folders and files that `dist/` is made from. */
export const sourceFolders = [
  "schemas",
  "migrations",
  "server",
  "viewer",
  "packs/sdk",
  "packs/examples",
  "scripts",
];
export const sourceFiles = ["package.json", "package-lock.json", "tsconfig.json"];
