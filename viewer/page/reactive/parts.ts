/** The binders and views that a page loads only if it uses them. `preview.ts` imports them all. */
import type { Views } from "../../components/views.ts";
import { views } from "./late.ts";

async function withViews(load?: Promise<Views>): Promise<void> {
  Object.assign(views, (await Promise.all([load, import("./views.ts")]))[0]);
}

const parts: Record<string, () => Promise<unknown>> = {
  "Checkbox|Slider|Toggle|Chart": withViews,
  "ColorInput|DateInput|NumberInput|TextArea|TextInput": () =>
    withViews(import("../../components/typed-fields.tsx").then(({ typedFields }) => typedFields)),
  "MultiSelect|Radio|Select": () =>
    withViews(import("../../components/choices.tsx").then(({ choices }) => choices)),
  DragNumber: () =>
    withViews(import("../../components/drag-number.tsx").then(({ DragNumber }) => ({ DragNumber }))),
  "Audio|Download|FileInput|Image|Json|Metric|Progress|Status|Table|Video": () =>
    withViews(import("../../components/displays.ts").then(({ displays }) => displays)),
  "Button|Form|Tabs": () => import("./containers.ts"),
  For: () => import("./lists.ts"),
  On: () => import("./listeners.ts"),
  Cue: () => import("./cues.ts"),
};

/** Call it before binding. It reads the markup, since a list's template is not among the page's elements. */
export function loadParts(markup: string): Promise<unknown> {
  const isUsed = (names: string): boolean => RegExp(`data-use="(?:${names})"`).test(markup);
  return Promise.allSettled(Object.entries(parts).map(([names, load]) => isUsed(names) && load()));
}
