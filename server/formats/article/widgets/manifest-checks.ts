/** Holds what an article asks of a pack against what the pack declares. All is sent anyway, so these are warnings. */
import {
  type Declared,
  declaredIn,
  fieldsOf,
  type Manifest,
  type Property,
} from "../../../../schemas/manifest.ts";
import { choicesOf, isHidden, propertyProblem } from "../../../../viewer/components/properties.ts";
import { didYouMean, quote } from "../../../base/diagnostics.ts";
import type { Point, Report } from "../tree/report.ts";
import type { Given, Named, Outline, OutlineVisual } from "./stored-outline.ts";

/** The types of state that can feed each type of property. */
const feeds: Record<string, string[]> = {
  number: ["number", "integer"],
  integer: ["number", "integer"],
  boolean: ["boolean"],
  string: ["string"],
  color: ["string"],
  code: ["string"],
  widget: ["string"],
};

export function checkAgainstManifest(
  visual: OutlineVisual,
  manifest: Manifest,
  outline: Outline,
  report: Report,
): void {
  const pack = `${manifest.name} ${manifest.version}`;
  const find = (
    kind: string,
    { name, at }: Named,
    declared: Declared[],
    outcome = "",
  ): Declared | undefined => {
    const found = declared.find((one) => one.name === name);
    const hint = didYouMean(
      name,
      declared.map((one) => one.name),
    );
    if (!found)
      report.warn(
        `undeclared-${kind.split(" ").at(-1)}`,
        `${pack} does not declare the ${kind} ${quote(name)}.${outcome}${hint}`,
        at,
      );
    return found;
  };

  const checkValues = (kind: string, given: Given[] | undefined, properties: Property[], at: Point): void => {
    if (!given) return;
    for (const one of given) {
      const property = properties.find(({ id }) => id === one.name);
      if (!property) {
        find(
          kind,
          one,
          properties.map(({ id }) => ({ name: id })),
          " It is sent all the same.",
        );
        continue;
      }
      const held = one.reads && outline.types[one.reads];
      const misfed =
        typeof held === "string" &&
        held !== "any" &&
        feeds[property.type]?.includes(held.replace("?", "")) === false;
      const problem = misfed
        ? `must be of type ${property.type}, and ${quote(one.reads)} holds a ${held}`
        : "value" in one && propertyProblem(property, one.value);
      const hint =
        property.type === "choice"
          ? didYouMean(
              String(one.value),
              choicesOf(property).map(({ value }) => String(value)),
            )
          : "";
      if (problem)
        report.warn(`bad-${kind}`, `The ${kind} ${quote(one.name)} of ${pack} ${problem}.${hint}`, one.at);
      const widgets = [...outline.visuals, ...outline.widgets].map(({ id }) => id);
      if (property.type === "widget" && typeof one.value === "string" && !widgets.includes(one.value)) {
        report.warn(
          `bad-${kind}`,
          `The ${kind} ${quote(one.name)} names ${quote(one.value)}, which is not a widget in this article.${didYouMean(one.value, widgets)}`,
          one.at,
        );
      }
    }
    const values = Object.fromEntries(given.map(({ name, value }) => [name, value]));
    for (const property of properties) {
      if (
        !property.required ||
        property.default !== undefined ||
        property.id in values ||
        isHidden(property, properties, values)
      )
        continue;
      report.warn(
        `missing-${kind}`,
        `${pack} needs the ${kind} ${quote(property.id)}, of type ${property.type}.`,
        at,
      );
    }
  };

  // A dropped file arrives as `file` in a pack that has no property for it.
  const properties = manifest.properties ?? [];
  const takesFile = manifest.mediaTypes && !properties.some(({ type }) => type === "file");
  checkValues(
    "property",
    visual.props,
    takesFile ? [...properties, { id: "file", type: "file" }] : properties,
    visual.at,
  );
  for (const cue of visual.cues) {
    const fields = fieldsOf(find("cue", cue, declaredIn(manifest.cues), " It is sent all the same.")?.params);
    if (fields) checkValues("parameter", cue.params, fields, cue.at);
  }
  for (const event of visual.events) {
    const fields = fieldsOf(find("event", event, declaredIn(manifest.events))?.data)?.map(({ id }) => ({
      name: id,
    }));
    if (fields) for (const field of event.fields) find("event field", field, fields);
  }
  for (const value of visual.exposes) find("exposed value", value, declaredIn(manifest.exposes));
}
