// Colours and SVG markup.

/** @typedef {typeof palettes.light} Colors */
/** @typedef {{width: number, height: number, colors: Colors}} Canvas */
/** @typedef {Record<string, string | number>} Attributes */

export const palettes = {
  light: {
    page: "#fdfcfa",
    text: "#1f2328",
    muted: "#5c636b",
    rule: "#d5d7d9",
    solid: "#e6e3dc",
    earth: "#d7e6f3",
    blue: "#0b62c4",
    orange: "#b8500a",
    green: "#0a7d62",
  },
  dark: {
    page: "#15181d",
    text: "#e3e5e8",
    muted: "#9aa3ad",
    rule: "#3a414b",
    solid: "#2a2f38",
    earth: "#1f3248",
    blue: "#7db7ff",
    orange: "#f5a562",
    green: "#5fd0b0",
  },
};

/** @param {number} value */
const round = (value) => Math.round(value * 100) / 100;

/**
 * @param {string} name
 * @param {Attributes} attributes
 * @param {string[]} children
 */
export function tag(name, attributes, ...children) {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? round(value) : value}"`,
  );
  return `<${name}${pairs.join("")}>${children.join("")}</${name}>`;
}

/** @type {(opacity: number, ...children: string[]) => string} */
export const fade = (opacity, ...children) => (opacity < 0.01 ? "" : tag("g", { opacity }, ...children));

/** @type {(centre: number[], r: number, style: Attributes) => string} */
export const circle = ([cx, cy], r, style) => tag("circle", { cx, cy, r, fill: "none", ...style });

/** @type {(points: number[][], style: Attributes) => string} */
export const line = (points, style) =>
  tag("polyline", { points: points.flat().map(round).join(" "), fill: "none", ...style });

/**
 * Text with a halo, so that it can be read where it crosses a line.
 *
 * @type {(at: number[], text: string, colors: Colors, style?: Attributes) => string}
 */
export const label = ([x, y], text, colors, style) =>
  tag(
    "text",
    {
      x,
      y,
      fill: colors.text,
      stroke: colors.page,
      "stroke-width": 4,
      "stroke-linejoin": "round",
      "paint-order": "stroke",
      "text-anchor": "middle",
      ...style,
    },
    text,
  );

/** @type {(value: number, decimals?: number) => string} */
export const number = (value, decimals = 0) =>
  value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
