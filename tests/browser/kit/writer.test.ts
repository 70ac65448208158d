import vue from "@vitejs/plugin-vue";
import { build } from "vite";
import { expect, test } from "vitest";
import { frameOf, useBrowser } from "../../support/browser.ts";
import { createDesk } from "../../support/cli.ts";
import { zipOf } from "../../support/packs.ts";
import { useSite } from "../../support/site.ts";

const site = useSite();
const open = useBrowser();

const component = (option, definition, setup, template) => `
<script lang="ts">
import { FieldType } from "./types";
const description = "Made for this test";
export default { ${option}: { description, ${definition} } };
</script>
<script setup lang="ts">
import { computed, inject, ref } from "vue";
import injectionKeys from "injectionKeys";
const fields = inject(injectionKeys.evaluatedFields);
const root = ref();
${setup}
</script>
<template>${template}</template>
<style scoped>button { color: var(--tint); font-weight: 900 }</style>`;

async function buildBundle(name, option) {
  const desk = createDesk();
  desk.write({
    "types.ts":
      'export enum FieldType { Text = "Text", Number = "Number", Color = "Color", KeyValue = "Key-Value", Boolean = "Boolean" }',
    "Badge.vue": component(
      option,
      `name: "Badge", events: { pinged: { desc: "Clicked" } }, fields: {
        text: { name: "Text", type: FieldType.Text, default: "Hello" }, size: { type: FieldType.Number, default: "2" },
        tint: { type: FieldType.Color, applyStyleVariable: true }, loud: { type: FieldType.Boolean, default: "yes" },
        more: { type: FieldType.KeyValue, default: '{"a": "b"}' } }`,
      'const ping = () => root.value.dispatchEvent(new CustomEvent("pinged", { detail: { payload: fields.size.value + 1 } }));',
      '<button ref="root" @click="ping">{{ fields.text.value }} {{ fields.loud.value }} {{ fields.more.value.a }}</button>',
    ),
    "Entry.vue": component(
      option,
      'name: "Entry", events: { "wf-change": { bindable: true } }',
      `const core = inject(injectionKeys.core);
      const { binding } = core.getComponentById(inject(injectionKeys.instancePath).at(-1).componentId);
      const value = computed(() => core.userState.value[binding.stateRef]);
      const busy = ref(false);
      function change({ target }) {
        busy.value = true;
        root.value.dispatchEvent(new CustomEvent(binding.eventType, { detail: { payload: target.value, callback: () => (busy.value = false) } }));
      }`,
      '<input ref="root" :value="value" :disabled="busy" @input="change">',
    ),
    "Box.vue": component(option, 'name: "Box", allowedChildrenTypes: ["*"]', "", "<div><slot /></div>"),
    "index.ts": `import badge from "./Badge.vue"; import entry from "./Entry.vue"; import box from "./Box.vue";
      export default { badge, entry, box };`,
  });
  await build({
    configFile: false,
    root: desk.path("."),
    logLevel: "error",
    plugins: [vue()],
    build: {
      lib: { entry: "index.ts", name, formats: ["umd"], fileName: "templates", cssFileName: "style" },
      rolldownOptions: {
        external: ["vue", "injectionKeys"],
        output: { globals: { vue: "vue", injectionKeys: "injectionKeys" } },
      },
    },
  });
  return zipOf(desk.tree("dist"));
}

test.each([
  ["writer", "WriterCustomComponentTemplates"],
  ["streamsync", "StreamsyncCustomComponentTemplates"],
])("a %s bundle built by Vite runs as a pack", async (name, global) => {
  const { body } = await site.upload(await buildBundle(global, name), `?name=${name}&version=1.0.0`);
  expect(body.warnings.map(({ code }) => code)).toEqual(["holds-children", "no-snapshot"]);
  const [{ manifest }] = (await site.api("GET", `/api/packs/${name}`)).body.versions;
  expect(manifest.properties.map(({ id, type }) => `${id} ${type}`).join(", ")).toBe(
    "component choice, text string, size number, tint color, loud boolean, more json, boundValue json",
  );
  const { warnings } = await site.publish(
    name,
    `---\nstate: { word: One, got: 0 }\n---
<Visual id="${name}" height={60} props={{ text: word, tint: "#ff0000" }} />\n
<Visual id="${name}" height={60} props={{ component: "entry", boundValue: word }} />\n
<Visual id="${name}" height={60} props={{ component: "box" }} />\n
<On source="ww_0" event="pinged" set={{ got: event.payload }} />\n
<On source="ww_1" event="wf-change" set={{ word: event.payload }} />\n\nGot {got}, {ww_1.boundValue}.`,
  );
  expect(warnings.map(({ code }) => code)).toEqual(["bad-property"]);

  const page = await open(`${site.url}/articles/${name}`);
  const [badge, entry, box] = [await frameOf(page), await frameOf(page, "ww_1"), await frameOf(page, "ww_2")];
  await expect.poll(() => badge.textContent("button")).toBe("One true b");
  expect(
    await badge.$eval("button", (button) =>
      ["color", "fontWeight"].map((key) => getComputedStyle(button)[key]),
    ),
  ).toEqual(["rgb(255, 0, 0)", "900"]);
  await badge.click("button");
  expect(await entry.inputValue("input")).toBe("One");
  await entry.fill("input", "Two");
  await expect.poll(() => page.textContent("article")).toContain("Got 3, Two.");
  await expect.poll(() => badge.textContent("button")).toBe("Two true b");
  expect(await entry.isEnabled("input")).toBe(true);
  expect(await box.textContent("[role=alert]")).toContain('"box" holds other components');
});

test("a component's icons are drawn, and a bundle with none is spared the font", async () => {
  const bundle = (name) =>
    zipOf({
      "templates.umd.js": `window.WriterCustomComponentTemplates = { pin: { writer: { name: "Pin" }, render: () => vue.h("i", { class: "${name}" }, " keep ") } };`,
    });
  await site.upload(await bundle("material-symbols-outlined"), "?name=icons&version=1.0.0");
  await site.upload(await bundle("plain"), "?name=no-icons&version=1.0.0");
  await site.publish("icons", '<Visual id="icons" height={60} />');
  const frame = await frameOf(await open(`${site.url}/articles/icons`));
  // A glyph is one em wide, and the word is wider.
  await expect.poll(async () => (await frame.locator("i").boundingBox()).width).toBeCloseTo(14, 0);
  expect(await site.html("/packs/no-icons/1.0.0/cuebook-writer.html")).not.toContain("Material Symbols");
});
