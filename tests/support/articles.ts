import { compileArticle } from "../../server/formats/article/pipeline.ts";

const escaped = (text) =>
  String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
const voids = ["br", "hr", "img", "input", "source", "col", "wbr"];
const asWritten = (value) =>
  Array.isArray(value) ? value.join(" ") : typeof value === "object" ? JSON.stringify(value) : value;

/** A compiled tree as markup, with components under their own names and without what only styles the page. */
function write(node) {
  if (node.type === "text") return escaped(node.value);
  const inner = (node.children ?? []).map(write).join("");
  if (node.type !== "element" || node.properties.className?.includes("cb-scroll")) return inner;
  const { name = node.tagName, props = node.properties } = node.data?.use ?? {};
  if (name === "Anchor") return "";
  if (name === "Code")
    return `<code className="language-${props.language}">${props.html.replace(/<[^>]*>/g, "")}\n</code>`;
  if (name === "Maths") return props.display ? `<Display>${inner}</Display>` : `<Maths>${inner}</Maths>`;
  const attributes = Object.entries(props)
    .filter(([key, value]) => value !== undefined && key !== "tabIndex" && key !== "number")
    .map(([key, value]) => ` ${key}="${escaped(asWritten(value))}"`);
  return `<${name}${attributes.join("")}>${voids.includes(name) ? "" : `${inner}</${name}>`}`;
}

/** Compiles on this thread. `html` has no line breaks beside its tags. */
export async function compile(source) {
  const compiled = await compileArticle({ slug: "a", source });
  const { title, body } = JSON.parse(compiled.tree);
  const exact = (title ? write(title) : "") + write(body);
  return {
    ...compiled,
    exact,
    html: exact.replace(/(?<=>)\n+|\n+(?=<)/g, "").trim(),
    codes: compiled.diagnostics.map(({ code }) => code),
    errors: compiled.diagnostics.filter(({ severity }) => severity === "error"),
  };
}
