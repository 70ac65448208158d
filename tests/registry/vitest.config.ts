import { defineConfig } from "vitest/config";
import { common } from "../../vitest.config.ts";

export default defineConfig({
  test: {
    ...common,
    name: "registry",
    globalSetup: ["tests/support/build.ts", "tests/support/chromium.ts"],
    testTimeout: 600_000,
    hookTimeout: 600_000,
    include: ["tests/registry/*.test.ts"],
  },
});
