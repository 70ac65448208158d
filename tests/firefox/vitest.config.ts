import { defineConfig } from "vitest/config";
import { common } from "../../vitest.config.ts";

export default defineConfig({
  test: {
    ...common,
    name: "firefox",
    globalSetup: "tests/support/build.ts",
    maxWorkers: 1,
    include: ["tests/firefox/**/*.test.ts", "tests/browser/sandbox/**/*.test.ts"],
    provide: { firefox: process.env.CUEBOOK_FIREFOX ?? "/usr/bin/firefox-esr" },
  },
});
