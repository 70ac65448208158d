import type { Definition } from "./components/attributes.ts";
import { controlComponents } from "./components/controls.ts";
import { displayComponents, layoutComponents } from "./components/display.ts";
import { figureComponents } from "./components/figures.ts";
import { logicComponents } from "./components/logic.ts";
import { packComponents } from "./components/packs.ts";
import { questionComponents } from "./components/questions.ts";

export type { CueAttributes, VisualAttributes } from "./components/packs.ts";

/**
 * Every component that an article may use. The compiler's checks, the editor's completion and the reference
 * page are all made from this table. One that has a `widget` attribute is a widget.
 */
export const definitions = {
  ...packComponents,
  ...logicComponents,
  ...controlComponents,
  ...questionComponents,
  ...displayComponents,
  ...figureComponents,
  ...layoutComponents,
};
export type ComponentName = keyof typeof definitions;

export function definitionOf(name: string): Definition | undefined {
  return Object.hasOwn(definitions, name) ? definitions[name as ComponentName] : undefined;
}
