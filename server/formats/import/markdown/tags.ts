/** Distill's elements and Docusaurus's components. */

import { ExpressionError, evaluate } from "../../article/markup/expression.ts";
import { isPicture } from "../addresses.ts";
import { addNote, keep, restore, type Work, warn } from "../work.ts";
import { attributes, callout, fence, link, maths, picture, player, wrap } from "../write.ts";
import { readBraced } from "./attributes.ts";
import { dedent, substitute } from "./lines.ts";

const given = String.raw`((?:\s(?:[^<>{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*?)?)`;
const element = (name: string): RegExp => new RegExp(`<${name}${given}(?:/>|>(.*?)</${name}>)`, "gs");

function convertDistill(work: Work, text: string): string {
  const cited = text.replace(
    /<d-cite\s+key=["']?([^"'>]*)["']?\s*\/?>(?:\s*<\/d-cite>)?/g,
    (_, keys: string) => {
      work.cites = true;
      return keep(
        work,
        `[${keys
          .split(",")
          .filter((key) => key.trim())
          .map((key) => `@${key.trim()}`)
          .join("; ")}]`,
      );
    },
  );
  const coded = substitute(cited, element("d-(?:code|math)"), (typed = "", head = "", inner = "") => {
    const { named, loose } = readBraced(head);
    const [content, isBlock] = [dedent(restore(work, inner)), loose.includes("block") || "block" in named];
    if (typed.startsWith("<d-math"))
      return isBlock ? maths(work, content) : keep(work, `$${content.trim()}$`);
    return isBlock ? fence(work, named.language ?? "", content) : keep(work, `\`${content.trim()}\``);
  });
  return coded
    .replace(element("d-footnote"), (_, __, inner = "") => addNote(work, inner))
    .replace(/<d-bibliography\s+src=["']([^"']+)["']\s*>/g, (_, src) => {
      work.fields.bibliography ??= src;
      return "";
    })
    .replace(/<\/?d-[a-z-]+[^<>]*>/g, "");
}

/** An attribute that needs running would stop the article from publishing. */
function withoutCode(work: Work, tag: string): string {
  return tag.replace(
    /\s+(?:([\w-]+)=)?\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}(?=[\s/>])/g,
    (attribute, name, code) => {
      try {
        if (name) evaluate(restore(work, code));
        if (name || !code.startsWith("...")) return attribute;
      } catch (error) {
        if (!(error instanceof ExpressionError)) throw error;
      }
      warn(
        work,
        "no-counterpart",
        `An article runs no code, so ${attribute.trim().slice(0, 60)} is left out.`,
        attribute,
      );
      return "";
    },
  );
}

function convertDocusaurus(work: Work, text: string): string {
  const pictures = new Map<string, string>();
  const bare = text
    .replace(/^import\s+([\w\s{},*]+?)\s+from\s+["']([^"']+)["'];?[ \t]*$/gm, (_, name, path) => {
      if (isPicture(path)) pictures.set(name, path);
      return "";
    })
    .replace(
      /(?<=\w=)\{\s*(?:(?:require|useBaseUrl)\(\s*["']([^"']+)["']\s*\)(?:\.default)?|(\w+))\s*\}/g,
      (typed, path, name) => ((path ?? pictures.get(name)) ? `"${path ?? pictures.get(name)}"` : typed),
    );
  const changes: [
    string,
    (named: Record<string, string | undefined>, inner: string, head: string) => string | undefined,
  ][] = [
    ["Admonition", ({ type = "note", title }, inner) => callout(work, type, title, dedent(inner))],
    ["Link", ({ to, href }, inner) => ((to ?? href) ? link(inner.trim(), to ?? href ?? "") : undefined)],
    [
      "ThemedImage",
      ({ alt }, _, head) => picture(work, { alt, src: /light:[^"']*["']([^"']+)/.exec(head)?.[1] }),
    ],
    ["Image", ({ img, alt }) => img && picture(work, { alt, src: img })],
    ["ReactPlayer", ({ url }) => url && player(url)],
    ["(?:TOCInline|DocCardList|head)", () => ""],
  ];
  const converted = changes.reduce(
    (before, [name, change]) =>
      substitute(
        before,
        element(name),
        (typed = "", head = "", inner = "") => change(readBraced(head).named, inner, head) ?? typed,
      ),
    bare,
  );
  const changed = converted.replace(
    new RegExp(`<(?:[a-z]\\w*|Details|Button|Table|Image|Video)${given}/?>`, "g"),
    (tag) => withoutCode(work, tag),
  );
  if (!changed.includes("<TabItem")) return changed;
  const labels = new Map(
    [...changed.matchAll(/\{[^{}]*\blabel: *["']([^"']+)[^{}]*\}/g)].map(([entry, name]) => [
      /value: *["']([^"']+)/.exec(entry)?.[1],
      name,
    ]),
  );
  return changed
    .replace(new RegExp(`<Tabs${given}>`, "g"), "<Tabs>")
    .replace(new RegExp(`<TabItem${given}>`, "g"), (_, head) => {
      const { label, value } = readBraced(head).named;
      return `<Tab${attributes({ label: label ?? labels.get(value) ?? value })}>`;
    })
    .replaceAll("</TabItem>", "</Tab>");
}

export function convertTags(work: Work, text: string): string {
  const distilled = text.includes("<d-") ? convertDistill(work, text) : text;
  if (work.dialect === "jekyll")
    return substitute(distilled, /<aside>(.*?)<\/aside>/gs, (_, inner = "") =>
      wrap("Aside", {}, dedent(inner)),
    );
  return work.dialect === "docusaurus" || distilled.includes("<TabItem")
    ? convertDocusaurus(work, distilled)
    : distilled;
}
