/** Word's equations (ECMA-376, 22.1) and MathML, as TeX. */
import type * as Hast from "hast";
import { toString as textOf } from "hast-util-to-string";
import { elementsIn, findAll, parseHtml } from "./elements.ts";

const operators: Record<string, string> = {
  "∑": "sum",
  "∏": "prod",
  "∫": "int",
  "∬": "iint",
  "∭": "iiint",
  "∮": "oint",
  "⋃": "bigcup",
  "⋂": "bigcap",
};
const accents: Record<string, string> = {
  "\u0303": "tilde",
  "\u0304": "bar",
  "\u0305": "bar",
  "\u0307": "dot",
  "\u0308": "ddot",
  "\u20d7": "vec",
};
const fences: Record<string, string> = {
  "": ".",
  "{": "\\{",
  "}": "\\}",
  "‖": "\\|",
  "〈": "\\langle ",
  "〉": "\\rangle ",
};

function symbols(text: string): string {
  const words = text
    .replace(/[\u{1d400}-\u{1d7ff}]/gu, (letter) => letter.normalize("NFKC"))
    .replace(/[\u200b\u2061-\u2064]/g, "")
    .replace(/\s+/g, " ");
  if (/^(?:(?:arc)?(?:sin|cos|tan)|sinh|cosh|tanh|cot|sec|csc|log|ln|exp|lim|max|min|det)$/.test(words))
    return `\\${words} `;
  return words
    .replace(/[{}%#$_]/g, "\\$&")
    .replace(/\\(?![{}%#$_])/g, "\\backslash ")
    .replaceAll("−", "-");
}

class Unknown extends Error {}

const script = (sign: string, tex: string): string =>
  tex ? `${sign}${tex.length > 1 ? `{${tex}}` : tex}` : "";
const base = (tex: string): string => (/^(?:.|\\[a-z]+ )$/u.test(tex) ? tex : `{${tex}}`);

function toTex(node: Hast.ElementContent): string {
  if (node.type !== "element") return "";
  const name = node.tagName.replace(/^m:/, "");
  const parts = (wanted: string): Hast.Element[] =>
    findAll(node, ({ tagName }) => tagName === `m:${wanted}`).filter((one) => node.children.includes(one));
  const part = (wanted: string): string => parts(wanted).map(toTex).join("");
  const all = (): string[] => elementsIn(node).map(toTex);
  const setting = (wanted: string): string | undefined =>
    elementsIn(parts(`${name}pr`)[0])
      .find(({ tagName }) => tagName === `m:${wanted}`)
      ?.properties["m:val"]?.toString();
  const matrix = (rows: Hast.Element[], cell: RegExp): string =>
    `\\begin{matrix}${rows.map((row) => elementsIn(row, cell).map(toTex).join(" & ")).join(" \\\\ ")}\\end{matrix}`;
  if (/pr$|^annotation|^w:(?:bookmark|proof|del)/.test(name)) return "";
  if (/^m(?:frac|root|su[bp]|subsup|under|over|underover)$/.test(name)) {
    const [first = "", second = "", third = ""] = all();
    if (name === "mfrac" || name === "mroot")
      return name === "mfrac" ? `\\frac{${first}}{${second}}` : `\\sqrt[${second}]{${first}}`;
    return (
      base(first) +
      (/^m(?:sup|over)$/.test(name) ? script("^", second) : script("_", second) + script("^", third))
    );
  }
  switch (name) {
    case "r":
      return findAll(node, ({ tagName }) => tagName === "m:nor").length > 0
        ? `\\text{${symbols(textOf(node))}}`
        : symbols(textOf(node).trim());
    case "mi":
    case "mn":
    case "mo":
      return symbols(textOf(node).trim());
    case "mtext":
      return `\\text{${symbols(textOf(node))}}`;
    case "msqrt":
      return `\\sqrt{${all().join("")}}`;
    case "f":
      return setting("type") === "noBar"
        ? `{${part("num")} \\atop ${part("den")}}`
        : `\\frac{${part("num")}}{${part("den")}}`;
    case "ssub":
    case "ssup":
    case "ssubsup":
      return base(part("e")) + script("_", part("sub")) + script("^", part("sup"));
    case "spre":
      return `{}${script("_", part("sub"))}${script("^", part("sup"))}${part("e")}`;
    case "rad":
      return `\\sqrt${part("deg") && `[${part("deg")}]`}{${part("e")}}`;
    case "nary": {
      const sign = setting("chr") ?? "∫";
      return `${operators[sign] ? `\\${operators[sign]}` : sign}${script("_", part("sub"))}${script("^", part("sup"))} ${part("e")}`;
    }
    case "d": {
      const [open, close] = [setting("begchr") ?? "(", setting("endchr") ?? ")"].map(
        (sign) => fences[sign] ?? sign,
      );
      return `\\left${open}${parts("e")
        .map(toTex)
        .join(setting("sepchr") ?? "|")}\\right${close}`;
    }
    case "limlow":
      return part("e").startsWith("\\")
        ? part("e") + script("_", part("lim"))
        : `\\underset{${part("lim")}}{${part("e")}}`;
    case "limupp":
      return `\\overset{${part("lim")}}{${part("e")}}`;
    case "acc":
      return `\\${accents[setting("chr") ?? ""] ?? "hat"}{${part("e")}}`;
    case "bar":
      return `\\${setting("pos") === "top" ? "over" : "under"}line{${part("e")}}`;
    case "groupchr":
      return `\\${setting("pos") === "top" ? "over" : "under"}brace{${part("e")}}`;
    case "borderbox":
      return `\\boxed{${part("e")}}`;
    case "m":
      return matrix(parts("mr"), /^m:e$/);
    case "mtable":
      return matrix(elementsIn(node), /^mtd$/);
    case "eqarr":
      return `\\begin{aligned}${parts("e").map(toTex).join(" \\\\ ")}\\end{aligned}`;
    case "omathpara":
      return parts("omath").length > 1
        ? `\\begin{gathered}${parts("omath").map(toTex).join(" \\\\ ")}\\end{gathered}`
        : all().join("");
  }
  if (
    !/^(?:omath|e|num|den|su[bp]|deg|lim|func|fname|box|phant|math|semantics|m(?:row|style|td|space|padded)|span|[ib]|w:\w+)$/.test(
      name,
    )
  )
    throw new Unknown();
  return all().join("");
}

/** Undefined if it has a part that is not known here. */
export function equationToTex(equation: Hast.Element): string | undefined {
  try {
    return toTex(equation).trim() || undefined;
  } catch (error) {
    if (error instanceof Unknown) return undefined;
    throw error;
  }
}

/** The first equation in a piece of Word's XML or HTML. */
export function findEquation(markup: string): Hast.Element | undefined {
  const closed = markup.replace(/<(\w+:\w+)([^<>]*)\/>/g, "<$1$2></$1>");
  return findAll(parseHtml(closed), ({ tagName }) => /^m:omath/.test(tagName))[0];
}
