import { pointIn } from "../markup/attributes.ts";
import type { Component } from "../tree/nodes.ts";
import { type Point, startOf } from "../tree/report.ts";
import type { Outline } from "./stored-outline.ts";

/** Notes the files that a figure or a step reads, and the names that it expects in them. They are checked when saved. */

const columnKeys: Record<string, string[]> = {
  Chart: ["x", "y", "series"],
  Table: ["columns"],
  Map: ["region", "value", "lat", "lon", "size", "label"],
  Timeline: ["date", "label", "text"],
};

export function noteData(node: Component, outline: Outline): void {
  const { name: kind, props: base } = node.figure ?? node;
  const own = (node.figure ? (node.props.show ?? {}) : base) as Record<string, unknown>;
  const props = { ...base, ...own };
  const placeOf = (key: string): Point => {
    const attribute = node.tag?.attributes.findLast(({ name }) => name === (node.figure ? "show" : key));
    const { line, column } = attribute
      ? node.figure
        ? pointIn(attribute, key)
        : attribute.at
      : startOf(node);
    return { line, column };
  };
  if (!Object.hasOwn(columnKeys, kind)) return;
  const columns = (columnKeys[kind] ?? []).flatMap((key) =>
    [own[key] ?? []].flat().map((name) => ({ name: String(name), at: placeOf(key) })),
  );
  const { src, decimal, dates, shapes } = props as Record<string, string | undefined>;
  if (src && (own.src || columns.length > 0))
    outline.files.push({ src, decimal, dates, columns, at: placeOf("src") });
  if (String(own.shapes).startsWith("/") && shapes)
    outline.files.push({ src: shapes, columns: [], at: placeOf("shapes") });

  const names = ["src", "highlight", "notes", "xMin", "xMax"].some((key) => own[key]) || props.type === "bar";
  if (base.bound || !(kind === "Map" || (kind === "Chart" && names))) return;
  outline.figures ??= [];
  let figure = outline.figures.find((one) => one.props.widget === base.widget);
  if (!figure) figure = outline.figures[outline.figures.push({ kind, props: { ...base }, views: [] }) - 1];
  figure?.views.push({ show: node.figure ? own : {}, at: startOf(node) });
}
