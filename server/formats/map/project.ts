/** Flattens a map onto a sheet, with only the detail that its views can show. */
import {
  type GeoPermissibleObjects,
  type GeoProjection,
  geoAlbersUsa,
  geoBounds,
  geoEqualEarth,
  geoIdentity,
  geoMercator,
  geoPath,
} from "d3-geo";
import type { Area } from "../../../viewer/components/lens.tsx";
import type { Region } from "./shapes.ts";

export type Ring = [x: number, y: number][];
export type Box = [left: number, top: number, right: number, bottom: number];

export const sheetWidth = 100_000;

export interface Sheet {
  height: number;
  project: GeoProjection;
  ringsOf(shape: GeoPermissibleObjects): Ring[];
}

export function boxOf(points: Ring): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points)
    [box[0], box[1], box[2], box[3]] = [
      Math.min(box[0], x),
      Math.min(box[1], y),
      Math.max(box[2], x),
      Math.max(box[3], y),
    ];
  return box;
}

/** `meridian` is the longitude in the middle of the world. */
export function createSheet(shapes: unknown, regions: Region[], meridian: number): Sheet {
  const all = { type: "GeometryCollection" as const, geometries: regions.map(({ geometry }) => geometry) };
  const choose = (): GeoProjection => {
    if (shapes === "us") return geoAlbersUsa();
    if (shapes === "world") return geoEqualEarth().rotate([-meridian, 0]);
    const [[, low], [far, high]] = geoPath().bounds(all);
    // Coordinates past the globe's are a plan, or are projected already.
    if (far > 361 || high > 91 || low < -91)
      return geoIdentity().reflectY(high > 5000) as unknown as GeoProjection;
    const [[west], [east]] = geoBounds(all);
    const span = (east - west + 360) % 360 || 360;
    return span > 150 ? geoEqualEarth() : geoMercator().rotate([-(west + span / 2), 0]);
  };
  const project = choose().fitWidth(sheetWidth, all);
  project.precision?.(20);
  const kept = new Map<unknown, Ring[]>();
  const ringsOf = (shape: GeoPermissibleObjects): Ring[] => {
    const rings: Ring[] = kept.get(shape) ?? [];
    const pen = {
      moveTo: (x: number, y: number) => rings.push([[x, y]]),
      lineTo: (x: number, y: number) => rings.at(-1)?.push([x, y]),
      closePath() {},
      arc() {},
      beginPath() {},
    };
    if (!kept.has(shape)) geoPath(project, pen)(shape);
    kept.set(shape, rings);
    return rings;
  };
  return {
    project,
    ringsOf,
    height: Math.max(100, boxOf(regions.flatMap(({ geometry }) => ringsOf(geometry).flat()))[3]),
  };
}

const sizeOf = (ring: Ring): number =>
  Math.abs(
    ring.reduce(
      (sum, [x, y], index) => sum + x * (ring.at(index - 1)?.[1] ?? 0) - y * (ring.at(index - 1)?.[0] ?? 0),
      0,
    ),
  );

/** Without its far islands, so that France is not half the globe. */
export function mainland(rings: Ring[]): Ring[] {
  const largest = rings.reduce((most, ring) => Math.max(most, sizeOf(ring)), 0);
  return rings.filter((ring) => sizeOf(ring) >= largest / 4).sort((a, b) => sizeOf(b) - sizeOf(a));
}

/** The part of the sheet that shows a box with some room round it. */
export function areaOf([left, top, right, bottom]: Box, { height }: Sheet): Area {
  const [width, tall] = [right - left, bottom - top].map((side) => Math.max(side * 1.2, sheetWidth / 50)) as [
    number,
    number,
  ];
  return [
    ((left + right - width) / 2 / sheetWidth) * 100,
    ((top + bottom - tall) / 2 / height) * 100,
    (width / sheetWidth) * 100,
    (tall / height) * 100,
  ];
}

/** Leaves out points that are under a pixel or two apart in each view that shows them. */
export function createPen(views: Box[]): (rings: Ring[], closed: boolean) => string {
  const zones = views.map(([left, top, right, bottom]) => ({
    x: (left + right) / 2,
    y: (top + bottom) / 2,
    reach: Math.max(right - left, bottom - top, sheetWidth / 50),
  }));
  const stepAt = (x: number, y: number): number =>
    zones.reduce(
      (least, zone) =>
        Math.abs(x - zone.x) < zone.reach && Math.abs(y - zone.y) < zone.reach
          ? Math.min(least, zone.reach / 300)
          : least,
      sheetWidth / 450,
    );
  return (rings, closed) =>
    rings
      .map((ring) => {
        let [x, y] = (ring[0] ?? [0, 0]).map(Math.round) as [number, number];
        const [start, moves] = [`M${x} ${y}l`, [] as number[]];
        for (const [index, point] of ring.entries()) {
          const [across, down] = [Math.round(point[0]) - x, Math.round(point[1]) - y];
          if (Math.hypot(across, down) < stepAt(x, y) && (closed || index < ring.length - 1)) continue;
          moves.push(across, down);
          [x, y] = [x + across, y + down];
        }
        return moves.length < (closed ? 4 : 2)
          ? ""
          : start + moves.join(" ").replaceAll(" -", "-") + (closed ? "z" : "");
      })
      .join("");
}
