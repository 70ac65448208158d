/**
 * Where each piece of our syntax ends. A matcher is given one character at a time ("" at the end of the
 * text) and finishes by saying whether that last one was `included`, was `past` the end, or did not fit.
 */
import { type Node, Parser } from "acorn";
import jsx from "acorn-jsx";
import { ExpressionError } from "../../../../viewer/stage/state/expression.ts";
import { parseExpression } from "../../../../viewer/stage/state/parse.ts";

export type Verdict = "included" | "past" | false;
export type Matcher = Generator<void, Verdict, string>;

const isSpace = (character: string): boolean => /\s/.test(character);

/** Each opening quote with what closes it. Word processors curl quotes, and not always the right way. */
export const quotes: Record<string, string> = {
  '"': '"',
  "'": "'",
  "“": '”“"',
  "”": '”“"',
  "„": '”“"',
  "‘": "’‘'",
  "’": "’‘'",
};

function* through(end: string): Matcher {
  for (let tail = ""; tail !== end; ) {
    const character = yield;
    if (!character) return false;
    tail = (tail + character.toLowerCase()).slice(-end.length);
  }
  return "included";
}

/** After an opening quote. In Jekyll's `"{{ "a.png" | url }}"`, the inner quotes do not close it. */
export function* quoted(closers: string): Matcher {
  for (let lineIsBlank = false, tail = "", inTemplate = false; ; ) {
    const character = yield;
    tail = (tail + character).slice(-4);
    if (tail === '{{ "') inTemplate = true;
    else if (/[}>\n]/.test(character)) inTemplate = false;
    if (!character || (character === "\n" && lineIsBlank)) return false;
    if (!inTemplate && closers.includes(character)) return "included";
    lineIsBlank = character === "\n" || (lineIsBlank && isSpace(character));
  }
}

/** JavaScript after its `{`, read only closely enough to find the `}` that ends it. */
export function* braces(): Matcher {
  let previous = "{";
  let quote = "";
  for (let depth = 1; depth > 0; ) {
    const character = yield;
    if (!character || depth > 100) return false;
    if (quote) {
      if (character === "\\") yield;
      else if (character === quote || (character === "\n" && quote !== "`")) quote = "";
    } else if (previous === "/" && character === "*") {
      if (!(yield* through("*/"))) return false;
    } else if ("\"'`".includes(character) && !/\w/.test(previous)) quote = character;
    else if (character === "{") depth++;
    else if (character === "}") depth--;
    previous = character;
  }
  return "included";
}

/** An HTML or JSX tag; or a comment; or the whole of an element whose content is not Markdown. */
export function* markup(): Matcher {
  yield;
  let character = yield;
  if (character === "!") return yield* declaration();
  const closing = character === "/";
  if (closing) character = yield;
  let name = "";
  for (; (name ? /[\w.-]/ : /[A-Za-z]/).test(character); character = yield) name += character;
  if (!name || !/[\s/>]/.test(character)) return false;

  let previous = "";
  while (character !== ">") {
    if (previous === "=" && !isSpace(character)) {
      const closers = quotes[character];
      if (closers || character === "{") {
        if (!(yield* closers ? quoted(closers) : braces())) return false;
      } else {
        while (character && !/[\s>]/.test(character)) character = yield;
        previous = "";
        continue;
      }
      previous = '"';
    } else if (character === "{") {
      if (!(yield* braces())) return false;
    } else if (previous === '"' && /[",;]/.test(character)) {
      // A slip after a value, which browsers forgive.
    } else if (!/[\s\w:.@=/-]/.test(character) || (closing && !isSpace(character))) return false;
    else if (!isSpace(character)) previous = character;
    character = yield;
  }
  const verbatim =
    !closing && previous !== "/" && /^(?:pre|script|style|textarea|PRE|SCRIPT|STYLE|TEXTAREA)$/.test(name);
  return verbatim ? yield* through(`</${name.toLowerCase()}>`) : "included";
}

function* declaration(): Matcher {
  let word = (yield) + (yield);
  if (word === "--") {
    for (let tail = "--"; tail !== "-->"; ) {
      const character = yield;
      if (!character) return false;
      tail = (tail + character).slice(-3);
    }
    return "included";
  }
  while (word.length < 7 && "doctype".startsWith(word.toLowerCase())) word += (yield) || "?";
  return word.toLowerCase() === "doctype" && (yield* quoted(">"));
}

/** The start of one of our own components whose tag never ends. Tried only after `markup` has failed. */
export function* brokenTag(names: string[]): Matcher {
  yield;
  let name = "";
  let character = yield;
  for (; /\w/.test(character); character = yield) name += character;
  return names.includes(name) && (!character || isSpace(character)) && "past";
}

/** A comment or a string in braces. Any other braces in prose are text. */
export function* proseBraces(): Matcher {
  yield;
  let kind = "";
  for (let character = yield; character !== "}"; character = yield) {
    if (character === "/" && (yield) === "*") {
      if (!(yield* through("*/"))) return false;
      kind ||= "comment";
    } else if (/["'`]/.test(character) && kind !== "string") {
      for (let inner = yield, previous = ""; inner !== character; previous = inner, inner = yield) {
        if (!inner || (character === "`" ? previous + inner === "${" : inner === "\n")) return false;
        if (inner === "\\") yield;
      }
      kind = "string";
    } else if (!isSpace(character)) return false;
  }
  return kind !== "" && "included";
}

/** An expression in prose: it is in our subset, and every name in it, of which it has one at least, is declared. */
export function* proseExpression(isDeclared: (name: string) => boolean): Matcher {
  yield;
  const inner = braces();
  inner.next();
  let code = "";
  for (let done = false; !done; ) {
    const character = yield;
    const step = inner.next(character);
    if (step.value === false || code.length > 2000) return false;
    done = Boolean(step.done);
    code += character;
  }
  if (!code.match(/[\p{L}_][\p{L}\p{N}_]*/gu)?.some(isDeclared)) return false;
  try {
    const { expression, reads } = parseExpression(code.slice(0, -1));
    // `{{ name }}` belongs to a template language.
    return (
      expression[0] !== "object" &&
      reads.length > 0 &&
      reads.every(([name]) => isDeclared(name)) &&
      "included"
    );
  } catch (error) {
    if (error instanceof ExpressionError) return false;
    throw error;
  }
}

const looksLikeTex = (tex: string): boolean => /[\\^_{=<>+]|^\s*[a-z]\s*$/i.test(tex);

/** `$$…$$`, and `$…$` unless the signs read better as prices or shell variables. */
export function* dollarMaths(): Matcher {
  yield;
  let character = yield;
  if (character === "$") return yield* displayDollars();
  let tex = "";
  for (; character !== "$"; character = yield) {
    if (!character || (character === "`" && tex !== "" && !tex.startsWith("`"))) return false;
    tex += character === "\\" ? character + (yield) : character;
  }
  const next = yield;
  const [spaceBefore, spaceAfter] = [isSpace(tex[0] ?? ""), isSpace(tex.at(-1) ?? "")];
  if (/[\d$]/.test(next) || tex.trim() === "") return false;
  if (spaceBefore || spaceAfter) {
    const plausible = spaceBefore === spaceAfter ? looksLikeTex(tex) : /^\s*\\[a-z]/i.test(tex);
    return plausible && !/[\w{(]/.test(next) && "past";
  }
  const price = /^\d/.test(tex) && /\s[a-z]{2,}\s/i.test(tex) && !looksLikeTex(tex);
  const variable = /[\w{(]/.test(next) && /[/:,(=-]$|^\{\w+\}/.test(tex);
  return !price && !variable && "past";
}

/** Blank lines are allowed only when the opening signs have their line to themselves. */
function* displayDollars(): Matcher {
  let tex = "";
  let fenced: boolean | undefined;
  for (let lineIsBlank = false; ; ) {
    const character = yield;
    if (!character || (character === "`" && !fenced)) return false;
    if (character === "$") {
      const next = yield;
      if (next === "$") return /[^\s$]/.test(tex) && "included";
      if (tex === "") return false;
      tex += next;
    } else if (character === "\n") {
      fenced ??= tex.trim() === "";
      if (lineIsBlank && !fenced) return false;
    }
    tex += character === "\\" ? character + (yield) : character;
    lineIsBlank = character === "\n" || (lineIsBlank && isSpace(character));
  }
}

/** `\(…\)` and `\[…\]`, also with doubled backslashes. In Markdown `\[1\]` is brackets, and stays so. */
export function* bracketMaths(): Matcher {
  yield;
  let opener = yield;
  if (opener === "b") return yield* environment();
  const slashes = opener === "\\" ? 2 : 1;
  if (slashes === 2) opener = yield;
  const closer = { "(": ")", "[": "]" }[opener];
  if (!closer) return false;
  let tex = "";
  for (let run = 0, lineIsBlank = false; ; ) {
    const character = yield;
    if (
      !character ||
      character === "`" ||
      (character === "\n" && lineIsBlank) ||
      (run === 1 && character === opener)
    )
      return false;
    if (character === closer && run > 0 && (slashes === 2 ? run >= 2 : run % 2 === 1)) break;
    run = character === "\\" ? run + 1 : 0;
    lineIsBlank = character === "\n" || (lineIsBlank && isSpace(character));
    tex += character;
  }
  tex = tex.slice(0, -slashes);
  // Converters escape all punctuation in prose: `\(see above\)`, `\[a\_b\]`.
  const unescaped = tex.replace(/\\[^a-z{}]/gi, "");
  if (opener === "(")
    return tex.trim() !== "" && (looksLikeTex(unescaped) || !/[a-z]{4,}(?![a-z(])/i.test(tex)) && "included";
  return (/[\\^_{=<>+]/.test(unescaped) || /^\s.*\S.*\s$/s.test(tex)) && !tex.includes("](") && "included";
}

/** LaTeX's own display maths, such as `\begin{align}…\end{align}`, after its first two characters. */
function* environment(): Matcher {
  let head = "";
  while (!head.endsWith("}")) {
    const character = yield;
    if (!/[a-z{}*]/.test(character) || head.length > 16) return false;
    head += character;
  }
  const name = /^egin\{((?:equation|align|alignat|aligned|gather)\*?)\}$/.exec(head)?.[1];
  return name !== undefined && (yield* through(`\\end{${name}}`));
}

/** A line that opens or closes a callout, such as `:::tip A title`. */
export function* colonLine(): Matcher {
  let line = "";
  for (let character = yield; character && character !== "\n"; character = yield) {
    if ((line.length < 3 && character !== ":") || line.length > 300) return false;
    line += character;
  }
  return /^:{3,}\s*(?:$|[{a-z])/i.test(line) && "past";
}

const moduleParser = Parser.extend(jsx());

/** A real `import` or `export`, as against a sentence that starts with the word. It is only parsed. */
export function* moduleStatement(): Matcher {
  let code = "";
  for (let lines = 0; lines < 400; ) {
    const character = yield;
    if (code.length === 7 && !/^(?:import|export)[\s{*"']/.test(code)) return false;
    if (!character || character === "\n") {
      if (code.length < 7) return false;
      lines++;
      try {
        const body: Node[] = moduleParser.parse(code, {
          ecmaVersion: "latest",
          allowImportExportEverywhere: true,
        }).body;
        return /^(?:Import|Export)/.test(body[0]?.type ?? "") && "past";
      } catch (error) {
        const { pos = 0, message } = error as SyntaxError & { pos?: number };
        const unfinished =
          pos >= code.trimEnd().length || /^Unterminated (?:template|comment|JSX)/.test(message);
        if (!character || !unfinished) return false;
      }
    }
    code += character;
  }
  return false;
}
