import { defineConfig } from "vitest/config";
import { common } from "../../vitest.config.ts";

export default defineConfig({
  test: {
    ...common,
    name: "webkit",
    globalSetup: "tests/support/build.ts",
    maxWorkers: 1,
    include: [
      "tests/webkit/**/*.test.ts",
      "tests/firefox/cues.test.ts",
      "tests/browser/sandbox/{confinement,libraries,web-code,article-text,width}.test.ts",
    ],
    provide: { webkit: process.env.CUEBOOK_WEBKIT ?? "/usr/bin/WebKitWebDriver" },
  },
});
