/** A map's attributes and rows → its regions and points. */

import { numberOf, textOf } from "../../../viewer/components/fields.tsx";
import { columnsOf } from "../../../viewer/components/files.tsx";
import { quantitiesOf, rowsOf } from "../../../viewer/components/table.tsx";
import { member } from "../../../viewer/stage/state/expression.ts";
import type { Region } from "./shapes.ts";
import { builtInShapes, createMatcher } from "./shapes.ts";

export type LonLat = [longitude: number, latitude: number];

export interface Place {
  name: string;
  at: LonLat;
  size?: number;
  value: unknown;
}

export interface Places {
  regions: Region[];
  values: Map<Region, unknown>;
  points: Place[];
  /** The columns. */
  value?: string;
  size?: string;
  find(name: unknown): Region | Place | undefined;
  /** What the rows, `focus`, `highlight` or `routes` name, and the map does not have. */
  unmatched: string[];
  /** The regions that several rows give different values. */
  repeated: string[];
}

/** `uploaded` holds the regions of the file in `shapes`, once that has been read. */
export function toPlaces(props: Record<string, unknown>): Places {
  const { shapes = "world", uploaded = [], locale = "en" } = props;
  const regions =
    shapes === "world" || shapes === "us" ? builtInShapes(shapes, String(locale)) : (uploaded as Region[]);
  const match = createMatcher(regions);
  const rows = rowsOf(props.data);
  const columns = columnsOf(rows);
  const column = (name: string, usual?: RegExp): string | undefined =>
    textOf(props[name]) ?? columns.find((one) => usual?.test(one));
  const [lat, lon] = [column("lat", /^lat(?:itude)?$/i), column("lon", /^(?:lon|lng|long|longitude)$/i)];
  const isPoints = lat && lon && !props.region;
  const region = column("region") ?? (isPoints ? undefined : columns[0]);
  const value =
    column("value") ??
    (isPoints ? undefined : (quantitiesOf(rows, [region])[0] ?? columns.find((one) => one !== region)));
  const [size, label] = [
    column("size"),
    column("label") ?? columns.find((one) => typeof rows[0]?.[one] === "string"),
  ];

  const places: Places = {
    regions,
    values: new Map(),
    points: [],
    value,
    size,
    unmatched: [],
    repeated: [],
    find: (name) => places.points.find((point) => point.name === String(name)) ?? match(name),
  };
  // With no rows, uploaded shapes are coloured by a property of their own.
  for (const one of rows.length === 0 && value ? regions : [])
    places.values.set(one, member(one.properties, value));
  for (const [index, row] of rows.entries()) {
    if (isPoints) {
      const [x = Number.NaN, y = Number.NaN] = [lon, lat].map((name) => numberOf(member(row, name)));
      const name = textOf(member(row, label)) ?? "";
      if (Math.abs(x) <= 360 && Math.abs(y) <= 90)
        places.points.push({
          name,
          at: [x, y],
          size: numberOf(member(row, size)),
          value: member(row, value),
        });
      else places.unmatched.push(name || `row ${index + 1}`);
      continue;
    }
    const found = match(member(row, region));
    const own = value ? member(row, value) : true;
    if (found && (places.values.get(found) ?? own) !== own) places.repeated.push(found.name);
    if (found) places.values.set(found, own);
    else places.unmatched.push(textOf(member(row, region)) || `row ${index + 1}`);
  }
  const named = [props.focus, props.highlight, props.routes]
    .flat(2)
    .filter((name) => typeof name === "string");
  places.unmatched.push(...named.filter((name) => !places.find(name)));
  return places;
}
