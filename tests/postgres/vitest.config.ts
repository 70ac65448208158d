import { defineConfig } from "vitest/config";
import { common } from "../../vitest.config.ts";

/** Needs PostgreSQL: `scripts/with-postgres.sh npx vitest run -c tests/postgres/vitest.config.ts`. */
export default defineConfig({
  test: { ...common, include: ["tests/postgres/*.test.ts"], globalSetup: "tests/support/build.ts" },
});
