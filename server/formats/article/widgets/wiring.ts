/** Follows cues, listeners and expressions to the widgets that they mean, and notes what each pack is asked for. */

import type { Bound } from "../../../../viewer/components/scope.ts";
import { isRecord } from "../../../../viewer/stage/state/expression.ts";
import { didYouMean, quote } from "../../../base/diagnostics.ts";
import { pointIn } from "../markup/attributes.ts";
import type { Component, Read } from "../tree/nodes.ts";
import { type Point, type Report, startOf } from "../tree/report.ts";
import { noteData } from "./data.ts";
import type { Given, Outline, OutlineVisual } from "./stored-outline.ts";

/** The keys of an object in an attribute, with their values where those are fixed. Undefined if it is not written out. */
export function keysGiven(node: Component, name: string): Given[] | undefined {
  const attribute = node.tag?.attributes.findLast((one) => one.name === name);
  const expression = (node.props as Bound<unknown>).bound?.[name];
  const fixed = node.props[name];
  if (!attribute) return [];
  if (expression && expression[0] !== "object") return undefined;
  const entries = expression
    ? expression[1].map(([key, value]) =>
        value[0] === "value"
          ? { name: key, value: value[1] }
          : { name: key, reads: value[0] === "name" ? value[1] : undefined },
      )
    : Object.entries(isRecord(fixed) ? fixed : {}).map(([key, value]) => ({ name: key, value }));
  return entries.map((entry) => ({ ...entry, at: pointIn(attribute, entry.name) }));
}

const placeOf = (node: Component, name: string): Point => {
  const { line, column } = node.tag?.attributes.findLast((one) => one.name === name)?.at ?? startOf(node);
  return { line, column };
};

const ownEvents: Record<string, string[]> = { Button: ["click"], Form: ["submit"], Question: ["answered"] };

export function wire(
  nodes: Component[],
  visuals: Map<Component, OutlineVisual>,
  outline: Outline,
  derivedReads: Read[],
  report: Report,
): void {
  // A pack's name means the nearest such visual above, else the first below.
  const targets = new Map(
    [...visuals.values()]
      .reverse()
      .flatMap((visual) => [[visual.pack, visual] as const, [visual.id, visual] as const]),
  );
  const markers = new Map(
    [...visuals].map(([node, visual]) => [visual, Object.keys(node.props.markers ?? {})]),
  );
  const expose = ({ name, property, at }: Read): void =>
    void (property && name.startsWith("ww_") && targets.get(name)?.exposes.push({ name: property, at }));
  derivedReads.forEach(expose);

  for (const node of nodes) {
    const passed = visuals.get(node);
    if (passed) targets.set(passed.pack, passed);
    node.reads?.forEach(expose);
    if (!node.tag) continue;
    const { target, source, event, marker, reached, leave, handler, change } = node.props as Record<
      string,
      string | undefined
    >;
    const cue = (node.name === "Cue" ? node.props.name : node.props.cue) as string | undefined;
    const at = startOf(node);
    const lacks = (what: string): void =>
      report.warn("missing-attribute", `<${node.name}> does nothing without ${what}.`, at);
    const find = (wanted: string, verb: string, others: string[] = []): OutlineVisual | undefined => {
      if (!targets.has(wanted))
        report.warn(
          "unknown-target",
          `<${node.name}> ${verb} ${quote(wanted)}, which is not in this article.${didYouMean(wanted, [...targets.keys(), ...others])}`,
          at,
        );
      return targets.get(wanted);
    };

    if (handler) outline.handlers.push({ name: handler, at: placeOf(node, "handler") });
    noteData(node, outline);
    if (node.figure) visuals.get(node.figure)?.props?.push(...(keysGiven(node, "show") ?? []));

    const setsState = node.props.set || node.props.bind || (node.props as Bound<unknown>).bound?.set;
    const works =
      node.name === "Cue" &&
      (node.props.click || node.props.fill || (node.props as Bound<unknown>).bound?.fill);
    if ((cue || marker || works) && !target) lacks('target="…"');
    else if (node.name === "Cue" && !cue && !marker && !works && !setsState) lacks('name="…"');
    const visual = target ? find(target, "targets") : undefined;
    if (cue) visual?.cues.push({ name: cue, at, params: keysGiven(node, "params") });
    if (leave) visual?.cues.push({ name: leave, at });
    const captured = (visual && markers.get(visual)) ?? [];
    if (visual && marker && !captured.includes(marker)) {
      report.warn(
        "unknown-marker",
        `${visual.id} has no marker ${quote(marker)}.${didYouMean(marker, captured) || " Capture it in the editor."}`,
        placeOf(node, "marker"),
      );
    }

    if (node.name !== "On") continue;
    if (!change && !(source && (event || reached))) lacks('source="…" and event="…", or change="…"');
    const control = outline.widgets.find(({ id }) => id === source);
    const heard = control && (ownEvents[control.kind] ?? ["change"]);
    if (heard && event && !heard.includes(event))
      report.warn(
        "undeclared-event",
        `A ${control.kind} has no event ${quote(event)}. Its event is ${quote(heard[0])}.`,
        placeOf(node, "event"),
      );
    if (!source || control) continue;
    const fields = (node.reads ?? []).flatMap((read) =>
      read.name === "event" && read.property ? [{ name: read.property, at: read.at }] : [],
    );
    const sender = find(
      source,
      "listens to",
      outline.widgets.map(({ id }) => id),
    );
    if (event) sender?.events.push({ name: event, at: placeOf(node, "event"), fields });
  }
}
