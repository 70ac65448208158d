/** The panel under the source, for the part that the cursor is in. */
import { EditorView } from "@codemirror/view";
import { type ReactNode, useEffect } from "react";
import type { z } from "zod";
import type { Preview } from "../../../schemas/articles.ts";
import { showShapeOf } from "../../../schemas/components/figures.ts";
import { definitionOf } from "../../../schemas/components.ts";
import { columnsOf } from "../../components/files.tsx";
import type { PreviewPage } from "../../page/preview.ts";
import { AttributeFields } from "./attribute-fields.tsx";
import {
  type Codes,
  joinEntries,
  readAttributes,
  readEntries,
  sortOut,
  writeAttribute,
} from "./attributes.ts";
import { Cells } from "./cells.tsx";
import { FrontMatterFields } from "./front-matter.tsx";
import { PackFields } from "./pack-fields.tsx";
import { figureOf, type Part } from "./parts.ts";
import { PictureFields } from "./picture-fields.tsx";
import { idleAttributes } from "./question-fields.ts";

interface WidgetPanelProps {
  view: EditorView;
  part: Part;
  preview?: Preview;
  page?: PreviewPage;
}

const columnKeys = [
  "x",
  "y",
  "series",
  "region",
  "value",
  "lat",
  "lon",
  "size",
  "label",
  "date",
  "text",
  "columns",
];
const without = (shape: Record<string, z.ZodType>, ...keys: string[]): Record<string, z.ZodType> =>
  Object.fromEntries(Object.entries(shape).filter(([key]) => !keys.includes(key)));

export function WidgetPanel(props: WidgetPanelProps): ReactNode {
  const { name } = props.part;
  // The panel takes room from the source, perhaps where the cursor is.
  useEffect(
    () => props.view.dispatch({ effects: EditorView.scrollIntoView(props.view.state.selection.main.head) }),
    [props.view],
  );
  const Fields =
    name === "head"
      ? FrontMatterFields
      : name === "picture"
        ? PictureFields
        : Object.keys(definitionOf(name)?.schema.shape ?? {}).length > 0 && TagFields;
  return (
    Fields && (
      <section className="cb-drawer cb-widget-panel" aria-label="Widget">
        <Fields {...props} />
      </section>
    )
  );
}

function TagFields({ view, part, preview, page }: WidgetPanelProps): ReactNode {
  const { doc } = view.state;
  const [codes, shape = {}] = [readAttributes(doc, part), definitionOf(part.name)?.schema.shape];
  if (!codes) return <p className="cb-quiet">This tag is not finished, so it is edited in the source.</p>;
  const write = (key: string, code: string | undefined): void => writeAttribute(view, part.from, key, code);
  const inside = (attribute: string) => (key: string, code: string | undefined) =>
    write(
      attribute,
      joinEntries(new Map<string, string | undefined>(readEntries(codes.get(attribute))).set(key, code)),
    );

  const figure = part.name === "Step" ? figureOf(doc, part) : part;
  const { values: own } = sortOut(
    figure && /^[A-Z]/.test(figure.name) ? readAttributes(doc, figure) : undefined,
  );
  const columns = Array.isArray(own.data) ? columnsOf(own.data) : preview?.columns?.[String(own.src)];
  const names = preview?.names ?? [];
  const offer = (key: string): string[] | undefined => {
    if (key === "bind" || key === "change") return names;
    if (key === "highlight") return page?.namesIn(String(own.widget));
    return columnKeys.includes(key) ? columns : undefined;
  };
  const fields = (title: string, rules: typeof shape, given: Codes | undefined, change = write): ReactNode =>
    given && <AttributeFields {...{ title, offer, names }} shape={rules} codes={given} write={change} />;

  if (figure?.name === "Visual") {
    const attribute = part === figure ? "props" : "show";
    return (
      <>
        <PackFields
          visual={own}
          names={names}
          entries={readEntries(codes.get(attribute))}
          write={inside(attribute)}
          page={page}
          writeMarker={part === figure ? inside("markers") : undefined}
        />
        {fields(part.name, without(shape, "widget", "id", "props", "markers", "show", "target"), codes)}
      </>
    );
  }
  if (part.name === "Step") {
    if (!figure) return <p className="cb-quiet">Put a figure above this step, in the same story.</p>;
    const kind = ({ Table: "table", Video: "film" }[figure.name] ?? figure.name) as Parameters<
      typeof showShapeOf
    >[0];
    const shown = Object.entries(without(showShapeOf(kind), "data", "src", "decimal", "dates"))
      .map(
        ([key, rule]) =>
          [
            key,
            rule.safeParse(undefined).success ? rule : rule.optional().describe(rule.description ?? ""),
          ] as const,
      )
      .sort(([one], [other]) => Number(/highlight|focus/.test(other)) - Number(/highlight|focus/.test(one)));
    return fields(
      "What this step shows",
      Object.fromEntries(shown),
      readEntries(codes.get("show")),
      inside("show"),
    );
  }
  if (!("dates" in shape))
    return fields(part.name, without(shape, "widget", ...idleAttributes(doc, part, codes)), codes);
  const { decimal, dates } = shape;
  const others = without(shape, "widget", "data", "src", "decimal", "dates");
  // Cells that cannot be read may need one of these two, which are otherwise of little interest.
  const isUnsettled = !columns?.length && preview?.diagnostics.some(({ code }) => code === "bad-data");
  return (
    <>
      <Cells
        columns={columns}
        onStored={(url, isNamed) => {
          for (const key of own.src ? [] : ["data", ...columnKeys]) if (codes.has(key)) write(key, undefined);
          // A line between towns would show a trend that is not there.
          if (isNamed && part.name === "Chart" && !codes.has("type")) write("type", '"bar"');
          write("src", JSON.stringify(url));
        }}
      />
      {fields(part.name, isUnsettled ? { decimal, dates, ...others } : { ...others, decimal, dates }, codes)}
    </>
  );
}
