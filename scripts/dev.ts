/** What `npm run dev` runs: `npm start`, again on every save. */
import { rerunOnSave } from "./rerun.ts";
import { sourceFiles, sourceFolders } from "./sources.ts";

const stop = await rerunOnSave(
  [...sourceFolders, ...sourceFiles],
  [
    ["--import", "tsx", "scripts/build.ts"],
    ["--enable-source-maps", "dist/server/main.js"],
  ],
);
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, stop);
