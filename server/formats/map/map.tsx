/** `<Map>`. It is drawn only here: a story's steps are pictures that the page moves between. */

import { geoCentroid } from "d3-geo";
import { LRUCache } from "lru-cache";
import type { CSSProperties, ReactNode } from "react";
import { Lines } from "../../../viewer/components/chart/axes.tsx";
import type { Value } from "../../../viewer/components/data-figure.tsx";
import { DataFigure, hoverable, Legend, listOf, percent } from "../../../viewer/components/data-figure.tsx";
import { numberOf, textOf } from "../../../viewer/components/fields.tsx";
import { everything, Lens } from "../../../viewer/components/lens.tsx";
import { numbersFor, signOf } from "../../../viewer/components/numbers.ts";
import { digest, type ViewProps } from "../../../viewer/components/scope.ts";
import { say } from "../../../viewer/stage/words.ts";
import { coloursFor } from "./colours.ts";
import type { Place } from "./places.ts";
import { type LonLat, type Places, toPlaces } from "./places.ts";
import type { Box, Ring, Sheet } from "./project.ts";
import { areaOf, boxOf, createPen, createSheet, mainland, sheetWidth } from "./project.ts";
import type { Region } from "./shapes.ts";

/** Each step of a story would otherwise project the world again. */
const sheets = new LRUCache<Region[], { meridian: number; sheet: Sheet }>({ max: 3 });
const isPlace = (found: Region | Place): found is Place => "at" in found;
const mostLabels = 8;

/** `focus` as the things that it names, or the corners of `[west, south, east, north]`. */
function readFocus(focus: unknown, { find }: Places): (Region | Place)[] {
  const items = [focus ?? []].flat();
  if (typeof items[0] !== "number") return items.flatMap((name) => find(name) ?? []);
  const [west = 0, south = 0, east = 0, north = 0] = items as number[];
  return [west, east].flatMap((x) =>
    [south, north].map((y): Place => ({ name: "", at: [x, y], value: undefined })),
  );
}

/**
 * `views` holds the `focus` of every step of its story. A step's picture borrows the outlines of the map `borrows`,
 * and its points too unless the steps change them.
 */
export function MapFigure(props: ViewProps): ReactNode {
  const places = toPlaces(props);
  const { regions, values, points } = places;
  const { shapes = "world", id, borrows, varies } = props;
  if (regions.length === 0)
    return (
      <DataFigure of={props}>
        <div className="cb-placeholder">{say("The map's shapes cannot be shown.")}</div>
      </DataFigure>
    );

  const focuses = ((props.views ?? [props.focus]) as unknown[]).map((focus) => readFocus(focus, places));
  const targets = focuses
    .flat()
    .map((one) => (isPlace(one) ? { type: "Point" as const, coordinates: one.at } : one.geometry));
  // A map that never shows the whole world is turned to face what it does show.
  const facing = focuses.every(({ length }) => length > 0)
    ? geoCentroid({ type: "GeometryCollection", geometries: targets })[0]
    : 0;
  const meridian = numberOf(props.meridian) ?? (Math.round(facing) || 0);
  const known = sheets.get(regions);
  const sheet = known?.meridian === meridian ? known.sheet : createSheet(shapes, regions, meridian);
  sheets.set(regions, { meridian, sheet });

  const spotOf = (at: LonLat): Ring => [sheet.project(at)].filter((one) => one !== null);
  const outline = (one: Region | Place): Ring[] =>
    isPlace(one) ? [spotOf(one.at)] : mainland(sheet.ringsOf(one.geometry));
  const middleOf = (one: Region | Place): [left: number, top: number] => {
    const [left, top, right, bottom] = boxOf(outline(one)[0] ?? []);
    return [(left + right) / 2 / (sheetWidth / 100), ((top + bottom) / 2 / sheet.height) * 100];
  };
  const frame = (found: (Region | Place)[]): Box[] =>
    [boxOf(found.flatMap(outline).flat())].filter((box) => box.every(Number.isFinite));
  const draw = createPen(focuses.flatMap(frame));
  const [focus, lit] = [readFocus(props.focus, places), readFocus(listOf(props.highlight), places)];
  const [box] = frame(focus);
  const area = box ? areaOf(box, sheet) : everything;

  const withSign = (column = ""): ViewProps => ({ ...props, unit: props.unit ?? signOf(props, [column]) });
  const [{ full }, { full: fullSize }] = [
    numbersFor(withSign(places.value)),
    numbersFor(withSign(places.size)),
  ];
  const inWords = (value: unknown): string =>
    typeof value === "number" ? full(value) : value === true ? "" : (textOf(value) ?? "");
  const colours = coloursFor(
    [...values.values(), ...points.map(({ value }) => value)],
    withSign(places.value),
    points.length > 0,
  );
  const own = `cb-shape-${borrows ?? id}`;
  const shape = (key: string | number, path: () => string): ReactNode =>
    borrows ? <use href={`#${own}-${key}`} /> : <path id={`${own}-${key}`} d={path()} />;
  const dot = ([x, y]: number[]): string => `M${Math.round(x ?? 0)} ${Math.round(y ?? 0)}h1`;

  const largest = points.reduce((most, { size = 0 }) => Math.max(most, size), 0);
  const diameter = (size: number | undefined): number =>
    largest > 0
      ? Math.max(2, Math.round((points.length > 200 ? 24 : 40) * Math.sqrt(Math.max(0, size ?? 0) / largest)))
      : points.length > 200
        ? 8
        : 11;
  // Points of one size and colour are one path, so thousands cost little. The small ones lie on top.
  const heaps = new Map<string, { width: number; colour: string; path: string }>();
  for (const { at, size, value } of points.toSorted(
    (a, b) => (b.size ?? 0) - (a.size ?? 0) || Number(a.value) - Number(b.value) || 0,
  )) {
    const heap = { width: diameter(size), colour: colours.of(value) ?? "var(--series-1)" };
    const key = `${heap.width} ${heap.colour}`;
    heaps.set(key, { ...heap, path: (heaps.get(key)?.path ?? "") + spotOf(at).map(dot).join("") });
  }
  const heaped = [...heaps].map(([key, { width, colour, path }]) => (
    <path
      key={key}
      d={path}
      className="cb-heap"
      style={{ stroke: colour, "--width": width } as CSSProperties}
    />
  ));
  const stops =
    props.routes === true
      ? [points]
      : ((props.routes ?? []) as unknown[][]).map((route) =>
          route.flatMap((stop) =>
            Array.isArray(stop)
              ? [{ name: "", at: [stop[1], stop[0]], value: undefined } as Place]
              : (places.find(stop) ?? []),
          ),
        );
  const routes = stops.map((route) =>
    draw(
      sheet.ringsOf({
        type: "LineString",
        coordinates: route.map((stop) => (isPlace(stop) ? stop.at : geoCentroid(stop.geometry))),
      }),
      false,
    ),
  );

  const words = (one: Region | Place): string[] =>
    [
      one.name,
      ...(isPlace(one)
        ? [
            one.size === undefined ? "" : fullSize(one.size),
            places.value === places.size ? undefined : one.value,
          ]
        : [values.get(one)]
      ).map(inWords),
    ].filter(Boolean);
  const labelled = [
    ...new Set([...lit, ...focus, ...stops.flat(), ...(points.length <= mostLabels ? points : [])]),
  ].filter((one) => one.name && Number.isFinite(middleOf(one)[0]));
  const hover =
    borrows && !varies
      ? {}
      : hoverable(
          [...values.keys(), ...points]
            .map((one): Value => [...middleOf(one), words(one).join("\n")])
            .filter(([left]) => Number.isFinite(left)),
          "xy",
        );
  const sizes =
    largest > 0 &&
    [1, 0.1]
      .map((share) => Number((largest * share).toPrecision(1)))
      .map((size) => (
        <span key={size}>
          <i className="cb-size" style={{ "--width": diameter(size) } as CSSProperties} /> {fullSize(size)}
        </span>
      ));

  return (
    <DataFigure
      of={props}
      about={textOf(props.legend) ?? (props.title ? undefined : (places.size ?? places.value))}
      legend={<Legend items={colours.legend}>{sizes}</Legend>}
    >
      <Lens
        ratio={sheetWidth / sheet.height}
        area={area}
        tabIndex={props.still ? undefined : 0}
        role="img"
        aria-label={`${places.value ? say("A map of {names}", { names: places.value }) : say("A map")}${
          labelled.length > 0
            ? `: ${labelled
                .slice(0, mostLabels)
                .map((one) => words(one).join(" "))
                .join(", ")}`
            : ""
        }`}
      >
        <svg className="cb-sheet-of" role="presentation" data-keeps="" {...hover}>
          <svg
            viewBox={`0 0 ${sheetWidth} ${Math.round(sheet.height)}`}
            preserveAspectRatio="none"
            role="presentation"
            overflow="visible"
          >
            <g className="cb-regions" data-dims={lit.some((one) => !isPlace(one)) ? "" : undefined}>
              {[...regions.entries()].map(([index, region]) => {
                const rings = sheet.ringsOf(region.geometry);
                const isLine = !/Polygon|Collection/.test(region.geometry.type);
                // A region that is too small to see is a dot, if it has a value.
                const speck = values.has(region) && !draw(mainland(rings), !isLine) && rings[0]?.[0];
                const fill = colours.of(values.get(region));
                return (
                  <g
                    key={index}
                    data-fixed=""
                    data-name={borrows && !varies ? undefined : region.name}
                    data-keeps=""
                    className={
                      [lit.includes(region) && "cb-chosen", isLine && "cb-way", speck && "cb-speck"]
                        .filter(Boolean)
                        .join(" ") || undefined
                    }
                    style={fill ? { color: fill } : undefined}
                  >
                    {shape(index, () => (speck ? dot(speck) : draw(rings, !isLine)))}
                  </g>
                );
              })}
            </g>
            <g className="cb-routes">
              {routes.map((path) => (
                <path key={path} data-key={digest(path)} d={path} />
              ))}
            </g>
            <g
              className="cb-points"
              data-dims={lit.some(isPlace) ? "" : undefined}
              data-fixed={varies ? undefined : ""}
            >
              {borrows && !varies ? (
                <use href={`#${own}-points`} />
              ) : (
                <g id={borrows ? undefined : `${own}-points`}>{heaped}</g>
              )}
            </g>
          </svg>
          {labelled.slice(0, Math.max(mostLabels, lit.length)).map((one) => {
            const [left, top] = middleOf(one).map(percent);
            // A point's name stands over it, unless that would be off the map.
            const side = !isPlace(one) ? 0 : middleOf(one)[1] < area[1] + area[3] * 0.3 ? 1 : -1;
            const reach = isPlace(one) ? diameter(one.size) / 2 + 10 : 0;
            return (
              <svg
                key={`${left} ${top}`}
                data-key={`${left} ${top}`}
                x={left}
                y={top}
                overflow="visible"
                className="cb-annotation"
                role="presentation"
              >
                {isPlace(one) && lit.includes(one) && <circle r={diameter(one.size) / 2 + 1} />}
                <text textAnchor="middle">
                  <Lines lines={words(one)} y={4 + side * reach} rise={(1 - side) / 2} />
                </text>
              </svg>
            );
          })}
        </svg>
      </Lens>
    </DataFigure>
  );
}
