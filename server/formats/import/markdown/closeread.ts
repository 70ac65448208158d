/** A Closeread section is a Scrolly: its stickies are figures, and its paragraphs are steps. */
import { quote } from "../../../base/diagnostics.ts";
import { keep, noCounterpart, type Work, warn } from "../work.ts";
import { type Attributes, block, wrap } from "../write.ts";
import { readBraced } from "./attributes.ts";
import { closerOf, type Fenced } from "./fenced.ts";

interface Step {
  text: string;
  sticky?: string;
  effects: Attributes;
}

const trigger = /\[@(cr-[\w-]+)\](\{[^}]*\})?|@(cr-[\w-]+)/g;

/** Closeread moves and scales the picture. A step names the part that is then in view. */
function zoomOf({ "scale-by": scale, "pan-to": pan = "" }: Attributes): string {
  const size = 100 / Number(scale);
  if (!(size > 0 && size < 100)) return "";
  const [across = 0, down = 0] = pan
    .split(",")
    .map((part) => (part.includes("%") ? Number.parseFloat(part) || 0 : 0));
  const edge = (moved: number): number =>
    Math.max(0, Math.min(100 - size, 50 - (moved * size) / 100 - size / 2));
  return ` show={{ zoom: [${[edge(across), edge(down), size, size].map(Math.round).join(", ")}] }}`;
}

export function convertCloseread(work: Work, { body, convert }: Fenced): string {
  const stickies = new Map<string, string>();
  const steps: Step[] = [];
  const lines = body.split("\n");
  for (let index = 0; index < lines.length; index++) {
    const start = index;
    const line = lines[start] ?? "";
    if (!line.trim()) continue;
    const isFence = /^\s*(?::::|```)/.test(line);
    if (isFence) index = closerOf(lines, start);
    else while (/^(?!\s*:::).*\S/.test(lines[index + 1] ?? "")) index++;
    const isDiv = line.trim().startsWith(":::");
    const text = lines.slice(start + Number(isDiv), index + Number(!isDiv)).join("\n");
    const { id, named } = readBraced(isDiv ? line.replace(/^[\s:]+/, "") : "");
    const [, bracketed, effects, bare] = [...text.matchAll(trigger)][0] ?? [];
    const [marks, verse] = /^\| *\{#(cr-[\w-]+).*\n/.exec(text) ?? [];
    if (marks && verse) stickies.set(verse, text.slice(marks.length));
    else if (id?.startsWith("cr-")) stickies.set(id, convert(text));
    else
      steps.push({
        text: convert(text.replace(trigger, "").trim()),
        sticky: named["focus-on"] ?? bracketed ?? bare,
        effects: { ...named, ...readBraced(effects ?? "").named },
      });
  }
  let current: string | undefined;
  const unused = new Set(stickies.keys());
  const parts = steps.map(
    ({ text, sticky = current ?? steps.find((step) => step.sticky)?.sticky, effects }) => {
      if (sticky && !stickies.has(sticky))
        warn(work, "unknown-label", `This section has no sticky ${quote(sticky)}. Check its name.`, sticky);
      const lost = ["highlight", "zoom-to", "hlz"].find((name) => effects[name]);
      if (lost) noCounterpart(work, `Closeread's ${lost}`, `${lost}=`);
      const figure = sticky === current ? "" : block(stickies.get(sticky ?? "") ?? "");
      current = sticky;
      unused.delete(sticky ?? "");
      const gap = text.includes("\n") || /^[#>*-]/.test(text) ? "\n\n" : "";
      return figure + block(`${keep(work, `<Step${zoomOf(effects)}>`)}${gap}${text}${gap}</Step>`);
    },
  );
  return (
    wrap("Scrolly", {}, parts.join("")) + [...unused].map((id) => block(stickies.get(id) ?? "")).join("")
  );
}
