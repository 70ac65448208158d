/** Reads `pandasuite.json` as a manifest. */
import * as jsonc from "jsonc-parser";
import type { Declared } from "../../../../schemas/manifest.ts";
import { isRecord } from "../../../../viewer/stage/state/expression.ts";
import { error } from "../../../base/diagnostics.ts";
import { megabyte } from "../../../base/settings.ts";
import { decodeText } from "../../text.ts";
import type { Files } from "../../zip/archive.ts";
import { nestsTooDeep } from "../nesting.ts";
import { type Loose, type Translation, textOf } from "./format.ts";
import { describeSample, itemsOf, toProperties, toResources, wordsOf } from "./pandasuite-fields.ts";

const file = "pandasuite.json";
const kind = "a PandaSuite component";

export function translatePandaSuite(files: Files): Translation | undefined {
  const bytes = files.get(file);
  if (!bytes) return undefined;
  const refuse = (problem: string, line?: number): Translation => ({
    kind,
    fields: {},
    diagnostics: [error("pandasuite-invalid", `${file} ${problem}`, { file, line })],
  });
  const text = decodeText(bytes.subarray(0, megabyte));
  if (bytes.length > megabyte || nestsTooDeep(text))
    return refuse("is over 1 MB or nested over 50 deep. Move data into a file of its own.");
  const faults: jsonc.ParseError[] = [];
  const source: unknown = jsonc.parse(text, faults, { allowTrailingComma: true });
  if (faults[0] || !isRecord(source)) {
    const line = text.slice(0, faults[0]?.offset ?? 0).split("\n").length;
    return refuse(
      `is not a valid JSON object at line ${line}. Mend it there, or build the component again.`,
      line,
    );
  }

  const properties = toProperties(source.properties, "properties");
  const code = [...files].flatMap(([path, content]) =>
    /\.(?:[cm]?js|html?)$/i.test(path)
      ? [Buffer.from(content.buffer, content.byteOffset, content.length)]
      : [],
  );
  const mentions = (...texts: string[]): boolean =>
    code.some((one) => texts.some((wanted) => one.includes(wanted)));
  const updates = mentions('__ps_update"', "__ps_update'", "__ps_update`") && mentions(".onUpdate(");
  return {
    kind,
    diagnostics: [],
    fields: {
      adapter: "pandasuite",
      // Bridges before 4.2 have no update, and a component that never asks for one would not hear it.
      adapterOptions: {
        reload: !updates,
        addsMarkers: mentions("addMarkerState"),
        markerDefaults: toMarkerDefaults(source),
      },
      description: textOf(Object(source.meta).description),
      entry: textOf(source.main) ?? "index.html",
      properties: [...properties, ...toResources(source.resources, properties)],
      cues: toCues(source),
      events: itemsOf(source.events).map((event) => {
        const data = isRecord(event.queryable) ? describeSample(event.queryable) : undefined;
        return {
          name: event.id,
          label: wordsOf(event),
          data: data?.map(({ name, label }) => ({ id: name, type: "json", label })),
        };
      }),
      exposes: describeSample(source.queryable),
      sync: itemsOf(source.synchronization).map((group) => ({ name: group.id, label: wordsOf(group) })),
    },
  };
}

/** The fields that a marker has unless it says otherwise. */
function toMarkerDefaults({ markers, system }: Loose): Loose {
  const kinds = [markers, Object(system).markers].flat().filter(isRecord);
  const fields = itemsOf(kinds.flatMap(({ params }) => params));
  return Object.fromEntries(fields.flatMap(({ id, value }) => (value === undefined ? [] : [[id, value]])));
}

/** Its actions; each sync group, so that scrolling can drive it; and the host's own action of going to a marker. */
function toCues({ actions, synchronization, system }: Loose): Declared[] {
  const toMarker = itemsOf(Object(system).actions).filter(({ id }) => id === "toMarker");
  return itemsOf([
    ...itemsOf(actions),
    ...itemsOf(synchronization).map((group) => ({
      ...group,
      params: [{ id: "percent", type: "Float", restrict: { min: 0, max: 100 } }],
    })),
    ...toMarker.map((action) => ({
      ...action,
      params: [{ id: "marker", type: "String", required: true }, ...itemsOf(action.params)],
    })),
  ]).map((action) => ({
    name: action.id,
    label: wordsOf(action),
    params: toProperties(action.params, "params"),
  }));
}
