import { defineConfig } from "vitest/config";

export const common = {
  // A process loads the server's libraries once for all its files, so a test must undo what it changes in them.
  isolate: false,
  unstubEnvs: true,
  restoreMocks: true,
  tags: [{ name: "slow", description: "Left out of test:quick, as it takes seconds or needs Chromium." }],
  // Tests wait for conditions. These limits only end a test that would otherwise wait for ever.
  testTimeout: 180_000,
  hookTimeout: 180_000,
  expect: { poll: { timeout: 60_000, interval: 25 } },
};

export default defineConfig({
  test: {
    globalSetup: "tests/support/build.ts",
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...common,
          name: "server",
          include: ["tests/**/*.test.{ts,tsx}"],
          exclude: [
            "tests/browser/**",
            "tests/postgres/**",
            "tests/firefox/**",
            "tests/webkit/**",
            "tests/registry/**",
          ],
        },
      },
      {
        test: {
          ...common,
          name: "browser",
          include: ["tests/browser/**/*.test.{ts,tsx}"],
          globalSetup: "tests/support/chromium.ts",
        },
      },
    ],
  },
});
