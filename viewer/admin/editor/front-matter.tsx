import type { EditorView } from "@codemirror/view";
import type { ReactNode } from "react";
import { type Document, isMap, parseDocument } from "yaml";
import type { Property } from "../../../schemas/manifest.ts";
import { PropertyPanel } from "../parts/properties/panel.tsx";
import { changesAt } from "./changes.ts";
import { partsOf } from "./parts.ts";

function headOf({ state }: EditorView): string {
  const [first] = partsOf(state.doc);
  return first?.name === "head" ? state.sliceDoc(0, first.end) : "";
}

/** Undefined if it is not valid YAML. */
export function readHead(view: EditorView): Document | undefined {
  const yaml = parseDocument(headOf(view).slice(4, -3), { uniqueKeys: false });
  // Two writers may each have added a key. The last counts, as it does for the compiler.
  const { contents } = yaml;
  if (isMap(contents))
    contents.items = contents.items.filter(
      (item, _, all) => all.findLast(({ key }) => String(key) === String(item.key)) === item,
    );
  return yaml.errors.length > 0 ? undefined : yaml;
}

/** Comments and other keys stay, and so does the cursor. */
export function editHead(view: EditorView, edit: (yaml: Document) => void): void {
  const [head, yaml] = [headOf(view), readHead(view)];
  if (!yaml) return;
  edit(yaml);
  const written = yaml
    .toString({ lineWidth: 0, flowCollectionPadding: false })
    .replace(/^(?:null|\{\})\n$/, "");
  const changes = changesAt(0, head, `---\n${written}---${head ? "" : "\n\n"}`);
  view.dispatch({ changes, userEvent: "input" });
}

const properties: Property[] = [
  { id: "title", type: "string", label: "Title" },
  {
    id: "description",
    type: "string",
    label: "Description",
    description: "Shown under the title, and in lists.",
  },
  { id: "author", type: "string", label: "Author" },
  { id: "date", type: "string", label: "Date", placeholder: "YYYY-MM-DD" },
  { id: "tags", type: "string", label: "Tags", description: "With commas between them." },
  { id: "series", type: "string", label: "Series" },
  { id: "lang", type: "string", label: "Language", placeholder: "Such as en or de" },
  { id: "image", type: "file", accept: "image", label: "Picture for lists" },
  { id: "cover", type: "file", accept: "image", label: "Cover picture" },
  { id: "toc", type: "boolean", label: "Contents", default: true },
  { id: "listed", type: "boolean", label: "In lists and feeds", default: true },
];

export function FrontMatterFields({ view }: { view: EditorView }): ReactNode {
  const head = readHead(view);
  if (!head)
    return (
      <p className="cb-quiet">
        The lines between the dashes are not valid YAML. Mend them, and the form comes back.
      </p>
    );
  const values = Object.fromEntries(
    Object.entries<unknown>(head.toJS() ?? {}).map(([key, value]) => [
      key,
      typeof value === "boolean"
        ? value
        : [value]
            .flat()
            .map((one) => Object(one).name ?? Object(one).image ?? one)
            .join(", ") || undefined,
    ]),
  );
  const change = (key: string, value: unknown): void =>
    editHead(view, (yaml) => {
      if (value === undefined || value === true) yaml.has(key) && yaml.delete(key);
      else
        yaml.set(
          key,
          key === "tags"
            ? yaml.createNode(
                String(value)
                  .trim()
                  .split(/\s*,\s*/)
                  .filter(Boolean),
                { flow: true },
              )
            : value,
        );
    });
  return <PropertyPanel title="Details" {...{ properties, values }} onChange={change} />;
}
