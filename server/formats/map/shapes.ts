/** The shapes that a map is drawn from: built in, or uploaded as GeoJSON or TopoJSON. */
import { createRequire } from "node:module";
import { geoArea } from "d3-geo";
import type { Feature, Geometry, Position } from "geojson";
import { feature } from "topojson-client";

export interface Region {
  name: string;
  /** Every name and code that it is known by. */
  aliases: string[];
  geometry: Geometry;
  properties: Record<string, unknown>;
}

const load = createRequire(import.meta.url);

function featuresOf(json: Record<string, unknown>, object?: string): Feature[] | undefined {
  if (json.type === "Feature") return [json as unknown as Feature];
  if (json.type === "FeatureCollection") return json.features as Feature[];
  if (json.type !== "Topology") return undefined;
  // Of several layers, the one with the most shapes.
  const layers = Object.entries(Object(json.objects) as Record<string, { geometries?: unknown[] }>).filter(
    ([name]) => !object || name === object,
  );
  const [[, layer] = []] = layers.sort(
    ([, a], [, b]) => (b.geometries?.length ?? 0) - (a.geometries?.length ?? 0),
  );
  return featuresOf(Object(feature(json as never, layer as never)));
}

/** On a sphere the way round decides which side is inside, and RFC 7946 and D3 disagree. No region is half the Earth. */
function rewind(geometry: Geometry): Geometry {
  const turn = (rings: Position[][]): Position[][] =>
    rings.map((ring, index) =>
      geoArea({ type: "Polygon", coordinates: [ring] }) > 2 * Math.PI === (index === 0)
        ? ring.toReversed()
        : ring,
    );
  if (geometry.type === "GeometryCollection")
    return { ...geometry, geometries: geometry.geometries.map(rewind) };
  if (geometry.type === "Polygon") return { ...geometry, coordinates: turn(geometry.coordinates) };
  return geometry.type === "MultiPolygon"
    ? { ...geometry, coordinates: geometry.coordinates.map(turn) }
    : geometry;
}

/** Undefined for JSON of any other kind. It throws for shapes that are damaged. */
export function readShapes(json: Record<string, unknown>, object?: string): Region[] | undefined {
  return featuresOf(json, object)
    ?.filter(({ geometry }) => geometry)
    .map(({ id, properties: given, geometry }) => {
      const properties = { ...given, ...(id !== undefined && { id }) };
      const aliases = Object.values(properties)
        .filter((value) => typeof value === "string" || typeof value === "number")
        .map(String);
      const [, name] =
        Object.entries(properties).find(
          ([key, value]) => /^(?:name|nom|nombre|nome|naam|gen)(?:_?\w\w?)?$|name$/i.test(key) && value,
        ) ?? [];
      geoArea(geometry);
      return { name: String(name ?? aliases[0] ?? ""), aliases, geometry: rewind(geometry), properties };
    });
}

/** As the World Bank, the UN and newspapers write them, where neither ISO nor Unicode does. */
const usualNames: Record<string, string> = {
  BO: "Bolivia (Plurinational State of)",
  BN: "Brunei",
  CD: "Congo, Dem. Rep.|DR Congo|DRC|Democratic Republic of Congo",
  CG: "Congo, Rep.|Republic of Congo",
  CV: "Cabo Verde",
  EG: "Egypt, Arab Rep.",
  FM: "Micronesia, Fed. Sts.",
  GB: "Britain|United Kingdom of Great Britain and Northern Ireland",
  GR: "EL",
  HK: "Hong Kong SAR, China",
  IR: "Iran, Islamic Rep.",
  KG: "Kyrgyz Republic",
  KP: "Korea, Dem. People's Rep.|Democratic People's Republic of Korea",
  KR: "Korea, Rep.|Korea",
  LA: "Lao PDR",
  MK: "Macedonia",
  MM: "Burma|Myanmar",
  MO: "Macao SAR, China",
  NL: "Holland",
  PS: "West Bank and Gaza",
  SK: "Slovak Republic",
  SZ: "Swaziland",
  TL: "East Timor",
  TR: "Turkey",
  VE: "Venezuela, RB|Venezuela (Bolivarian Republic of)",
  VN: "Viet Nam",
  XK: "XKX",
  YE: "Yemen, Rep.",
};

/** In the order of their FIPS codes. */
const postalCodes =
  "AL AK AZ AR CA CO CT DE DC FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO MT NE NV NH NJ NM NY NC ND OH OK OR PA RI SC SD TN TX UT VT VA WA WV WI WY".split(
    " ",
  );

function states(): Region[] {
  const all = readShapes(load("us-atlas/states-10m.json"), "states") ?? [];
  return all
    .sort((a, b) => Number(a.properties.id) - Number(b.properties.id))
    .slice(0, postalCodes.length)
    .map((region, index) => {
      const code = postalCodes[index] ?? "";
      return {
        ...region,
        aliases: [...region.aliases, code, `US-${code}`, ...(code === "DC" ? ["Washington, D.C."] : [])],
      };
    });
}

let outlines: Region[] | undefined;

function countries(locale: string): Region[] {
  outlines ??= readShapes(load("world-atlas/countries-50m.json"), "countries") ?? [];
  const codes: string[][] = load("i18n-iso-countries/codes.json");
  const english: Record<string, string | string[]> = load("i18n-iso-countries/langs/en.json").countries;
  const languages = [locale, "en", "de", "fr", "es", "pt", "it"].map(
    (tag) => new Intl.DisplayNames(tag, { type: "region" }),
  );
  // An islet can share its country's number, and comes after it.
  const seen = new Set<unknown>();
  return outlines
    .filter(({ name }) => name !== "Antarctica")
    .map((region) => {
      const { id } = region.properties;
      const [two = "", three = ""] =
        (!seen.has(id) &&
          codes.find(([code, , number]) => (region.name === "Kosovo" ? code === "XK" : number === id))) ||
        [];
      if (id) seen.add(id);
      const names = two ? languages.map((language) => language.of(two) ?? "") : [];
      const aliases = [
        region.name,
        ...(two
          ? [two, three, String(id), ...names, english[two] ?? [], usualNames[two]?.split("|") ?? []].flat()
          : []),
      ];
      return { ...region, name: names[0] ?? region.name, aliases };
    });
}

const builtIn = new Map<string, Region[]>();

export function builtInShapes(name: "world" | "us", locale: string): Region[] {
  const key = name === "us" ? name : `${name} ${locale}`;
  const regions = builtIn.get(key) ?? (name === "us" ? states() : countries(locale));
  if (builtIn.size < 20) builtIn.set(key, regions);
  return regions;
}

/** Case, accents, punctuation, word order, "the" and leading zeros make no difference. */
const keyOf = (name: unknown): string =>
  String(name)
    .normalize("NFKD")
    .replace(/[\p{M}.'’]/gu, "")
    .toLowerCase()
    .replace(/^0+(?=\d)/, "")
    .split(/[^\p{L}\p{N}]+/u)
    .filter((word) => !/^(?:the|of|and|)$/.test(word))
    .map((word) => (word === "st" ? "saint" : word))
    .sort()
    .join(" ");

/** A name that two uploaded regions share, such as their country's, means neither. */
export function createMatcher(regions: Region[]): (name: unknown) => Region | undefined {
  const known = new Map<string, Region | null>();
  for (const region of regions)
    for (const key of new Set(region.aliases.map(keyOf))) known.set(key, known.has(key) ? null : region);
  for (const region of regions)
    if (
      known.get(keyOf(region.aliases[0])) === null &&
      regions.filter(({ aliases }) => aliases[0] === region.aliases[0]).length === 1
    )
      known.set(keyOf(region.aliases[0]), region);
  return (name) => (keyOf(name) && known.get(keyOf(name))) || undefined;
}
