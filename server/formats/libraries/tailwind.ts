/** Tailwind 3's play CDN has no file on npm, so a pack's classes are compiled once, on a job thread. */
import { createRequire } from "node:module";
import { type Expression, type Node, parseExpressionAt } from "acorn";
import postcss from "postcss";
import tailwind, { type Config } from "tailwindcss";
import colors from "tailwindcss/colors.js";

const load = createRequire(import.meta.url);
const plugins = ["forms", "typography", "aspect-ratio", "container-queries"];

/** What an expression says in literals. Anything that would have to be run is left out. */
function literalOf(node: Node | null): unknown {
  const expression = node as Expression | null;
  if (expression?.type === "Literal")
    return expression.value instanceof RegExp ? undefined : expression.value;
  if (expression?.type === "TemplateLiteral" && expression.expressions.length === 0)
    return expression.quasis[0]?.value.cooked;
  if (expression?.type === "UnaryExpression" && expression.operator === "-")
    return -Number(literalOf(expression.argument));
  if (expression?.type === "ArrayExpression")
    return expression.elements.map(literalOf).filter((item) => item !== undefined);
  if (expression?.type !== "ObjectExpression") return undefined;
  const entries = expression.properties.flatMap((property) =>
    property.type === "Property" && !property.computed
      ? [
          [
            String(property.key.type === "Identifier" ? property.key.name : literalOf(property.key)),
            literalOf(property.value),
          ],
        ]
      : [],
  );
  return Object.fromEntries(
    entries.filter(
      ([key, value]) => value !== undefined && !/^(?:__proto__|constructor|prototype)$/.test(String(key)),
    ),
  );
}

function readConfig(text: string): Partial<Config> {
  const start = /\btailwind\.config\s*=\s*(?=\{)/.exec(text);
  if (!start) return {};
  // Cut at the script's end, where the parser would take `<` for more of the expression.
  const code = text.slice(start.index + start[0].length).split(/<\/script/i)[0] ?? "";
  const { theme, darkMode, prefix, important, corePlugins } = Object(
    literalOf(parseExpressionAt(code, 0, { ecmaVersion: "latest" })),
  );
  return JSON.parse(JSON.stringify({ theme, darkMode, prefix, important, corePlugins }));
}

/** The CDN sees a class such as `bg-${colour}-500` once it is made. Here it is tried with each colour that the pack names. */
function madeClasses(text: string): string[] {
  const named = Object.keys(colors).filter((colour) => new RegExp(`["'\`]${colour}["'\`]`).test(text));
  const patterns = new Set(text.match(/(?<![\w:-])[a-z:-]{1,40}-\$\{[^{}]{1,80}\}-\d+(?:\/\d+)?/g));
  return [...patterns]
    .slice(0, 200)
    .flatMap((pattern) => named.map((colour) => pattern.replace(/\$\{.*\}/s, colour)));
}

/** A script that stands in for the CDN's; or else why the pack's own styles or configuration cannot be compiled. */
export async function compileTailwind({
  text,
  wanted,
}: {
  text: string;
  wanted: string[];
}): Promise<{ script: string; version: string } | { problem: string }> {
  const own = [...text.matchAll(/<style[^<>]*text\/tailwindcss[^<>]*>(.*?)<\/style/gis)]
    .map(([, css]) => css)
    .join("\n");
  try {
    const root = postcss.parse(`@tailwind base; @tailwind components; @tailwind utilities;\n${own}`, {
      map: { prev: false },
    });
    // It would have Tailwind run a file of this machine.
    root.walkAtRules(/^config$/i, (rule) => void rule.remove());
    const config: Config = {
      ...readConfig(text),
      content: [{ raw: `${text}\n${madeClasses(text).join(" ")}` }],
      plugins: plugins.filter((name) => wanted.includes(name)).map((name) => load(`@tailwindcss/${name}`)),
    };
    const { css } = await postcss(tailwind(config)).process(root, { from: undefined, map: false });
    const styles = JSON.stringify(css.replace(/\/\*(?!\s*!).*?\*\//gs, "").replace(/\s*\n\s*/g, " "));
    // As with the CDN, its styles come last in the head.
    const script = `window.tailwind = { config: {} }; {
const style = Object.assign(document.createElement("style"), { textContent: ${styles} });
const watch = new MutationObserver(() => document.body && (watch.disconnect(), document.head.append(style)));
document.head.append(style);
watch.observe(document, { childList: true, subtree: true }); }`;
    return { script, version: load("tailwindcss/package.json").version };
  } catch (error) {
    return { problem: String(Object(error).reason ?? (error as Error).message) };
  }
}
