/** An output that draws itself with script becomes a pack: one page, which names its libraries on a CDN. */
import { inertJson } from "../../../../schemas/parcel.ts";
import { sha256 } from "../../../base/hash.ts";
import type { Work } from "../work.ts";

const cdn = "https://cdn.jsdelivr.net/npm";
const script = (name: string): string => `<script src="${cdn}/${name}"></script>`;

/** Plotly 2.35 reads both plain arrays and the base64 ones of plotly.py 6, and titles in either form. */
const plotlyScript = script("plotly.js-dist-min@2.35.3/plotly.min.js");
const page = (body: string): string =>
  `<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width, initial-scale=1">\n<title>Figure</title>\n<style>body { margin: 0; background: white; color: black; font-family: sans-serif }</style>\n<body>\n${body}\n</body>\n</html>\n`;

function plotly({ data, layout, frames, config }: Record<string, object | undefined>): string {
  const figure = {
    data,
    frames,
    layout: { height: 450, ...layout, width: undefined },
    config: { ...config, responsive: true, displaylogo: false },
  };
  return page(
    `<div id="figure"></div>\n${plotlyScript}\n<script>Plotly.newPlot("figure", ${inertJson(figure)});</script>`,
  );
}

function vega(spec: unknown): string {
  const newest = /\/v[6-9]/.test(String(Object(spec).$schema).replace(/.*\/schema\//, ""));
  const libraries = newest
    ? ["vega@6", "vega-lite@6", "vega-embed@7"]
    : ["vega@5", "vega-lite@5", "vega-embed@6"];
  return page(
    `<div id="figure" style="display: block; overflow-x: auto"></div>\n${libraries.map(script).join("\n")}\n<script>vegaEmbed("#figure", ${inertJson(spec)}, { actions: false, renderer: "svg" });</script>`,
  );
}

function chartPage(data: Record<string, unknown>, html: string): string | undefined {
  const figure = data["application/vnd.plotly.v1+json"];
  if (figure) return plotly(Object(figure));
  const spec = Object.entries(data).find(([type]) => /^application\/vnd\.vega(?:lite)?\.v\d/.test(type))?.[1];
  if (spec) return vega(spec);
  // Altair's page loads its libraries from script, where no address can be seen.
  const altair = /\}\)\((\{.*\}), \{"mode": "vega(?:-lite)?"/s.exec(html)?.[1];
  try {
    if (altair) return vega(JSON.parse(altair));
  } catch {
    // It is then a page like any other.
  }
  return undefined;
}

function ownPage(html: string): string | undefined {
  const framed = /<iframe[^>]*\ssrcdoc="([^"]*)"/.exec(html)?.[1];
  if (framed)
    return framed.replace(
      /&(lt|gt|quot|#x27|amp);/g,
      (_, name: string) => ({ lt: "<", gt: ">", quot: '"', amp: "&" })[name] ?? "'",
    );
  const shown = html.replace(/<(script|style)\b.*?<\/\1>/gis, "");
  // Colab puts a script beside each table, and libraries set themselves up with a script that shows nothing.
  if (!/<script/i.test(html) || /class="dataframe"/.test(html) || !/<(?:div|canvas|svg|img)/i.test(shown))
    return undefined;
  return page(
    `${/Plotly\.newPlot/.test(html) && !/<script[^>]+src=/.test(html) && html.length < 1e6 ? plotlyScript : ""}${/require\(\["plotly"\]/.test(html) ? "<script>window.require = (_, draw) => draw(Plotly);</script>" : ""}${html}`,
  );
}

/** Gives the pack's name, which says what it holds since a version never changes; or nothing, if the output needs no script. */
export function addPack(work: Work, data: Record<string, unknown>, output: string): string | undefined {
  const chart = chartPage(data, output);
  const html = chart ?? ownPage(output);
  if (!html) return undefined;
  const name = `${work.slug
    .replace(/[-_]+/g, "-")
    .replace(/^(?![a-z])/, "n")
    .slice(0, 40)
    .replace(/-$/, "")}-${sha256(html).slice(0, 8)}`;
  const manifest = {
    name,
    version: "1.0.0",
    title: `Figure ${work.packs.length + 1} of ${work.slug}`.slice(0, 80),
    entry: "index.html",
  };
  const files = new Map([
    ["manifest.json", Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`)],
    ["index.html", Buffer.from(html)],
  ]);
  if (!work.packs.some((pack) => pack.name === name))
    work.packs.push({ name, version: manifest.version, hasOwnCode: !chart, files });
  return name;
}
