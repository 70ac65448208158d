/** A Jupyter notebook as Markdown, with the outputs that it has stored. Nothing is run. */
import { z } from "zod";
import { Refusal } from "../../../base/refusal.ts";
import { splitFrontMatter } from "../front-matter.ts";
import { isOff, takeOptions } from "../markdown/code.ts";
import type { Work } from "../work.ts";
import { block, details, fence } from "../write.ts";
import { attachData, convertOutputs, outputSchema, textSchema } from "./outputs.ts";

const loose = z.record(z.string(), z.any());
const cellSchema = z.object({
  cell_type: z.string(),
  source: textSchema.default(""),
  metadata: loose.catch({}),
  attachments: z.record(z.string(), loose).catch({}),
  outputs: z.array(outputSchema).default([]),
});
const notebookSchema = z.object({ cells: z.array(cellSchema), metadata: loose.catch({}) });

type Cell = z.infer<typeof cellSchema>;

function parseNotebook(text: string): z.infer<typeof notebookSchema> {
  try {
    return notebookSchema.parse(JSON.parse(text));
  } catch {
    throw new Refusal(
      422,
      "bad-notebook",
      "This is not a whole notebook of format 4. Open it in Jupyter, save it, and import it again.",
    );
  }
}

/** The tags of Jupyter Book and nbconvert, Quarto's options, and JupyterLab's folding. */
function visibility(
  { metadata }: Cell,
  options: Record<string, unknown>,
  part: "input" | "output",
): "remove" | "hide" | undefined {
  const tags = [metadata.tags ?? []].flat().join(" ");
  if (
    new RegExp(`remove[-_](?:cell|${part})`).test(tags) ||
    isOff(options.include) ||
    isOff(options[part === "input" ? "echo" : "output"]) ||
    (part === "input" && metadata.hide_input === true)
  )
    return "remove";
  const folded =
    part === "input"
      ? metadata.jupyter?.source_hidden || options["code-fold"] === true
      : metadata.jupyter?.outputs_hidden;
  return folded || new RegExp(`hide[-_](?:cell|${part})`).test(tags) ? "hide" : undefined;
}

async function convertCell(work: Work, cell: Cell, language: string, defaults: object): Promise<string> {
  const { options: typed, code } =
    cell.cell_type === "code" ? takeOptions(cell.source) : { options: {}, code: "" };
  const options = { ...defaults, ...typed };
  const show = async (
    part: "input" | "output",
    name: string,
    make: () => string | Promise<string>,
  ): Promise<string> => {
    const how = visibility(cell, cell.cell_type === "code" ? options : {}, part);
    const content = how === "remove" ? "" : await make();
    return how && content.trim() ? details(work, name, content) : content;
  };
  if (cell.cell_type === "markdown")
    return show("input", "Text", () =>
      block(
        cell.source.replace(
          /attachment:([^\s"')]+)/g,
          (address, name) =>
            attachData(work, cell.attachments[name] ?? cell.attachments[name.replaceAll("%20", " ")] ?? {}) ??
            address,
        ),
      ),
    );
  if (cell.cell_type !== "code")
    return show("input", "Text", () => (cell.source.trim() ? fence(work, "", cell.source) : ""));
  const magic = /^%%(bash|sh|html|sql|javascript|latex)\b/.exec(code)?.[1];
  return (
    (await show("input", "Code", () => (code.trim() ? fence(work, magic ?? language, code) : ""))) +
    (await show("output", "Output", () => convertOutputs(work, cell.outputs, options)))
  );
}

export async function readNotebook(work: Work): Promise<{ fields: Record<string, unknown>; body: string }> {
  const { cells, metadata } = parseNotebook(work.typed);
  const language = String(metadata.language_info?.name ?? metadata.kernelspec?.language ?? "python")
    .toLowerCase()
    .replace(/[^\w+#-]/g, "");
  const [first] = cells;
  const head = splitFrontMatter(first && first.cell_type !== "code" ? first.source : "");
  if (first && Object.keys(head.fields).length > 0) first.source = head.body;
  const defaults = { ...Object(work.fields.execute), ...Object(head.fields.execute) };
  let body = "";
  for (const cell of cells) body += await convertCell(work, cell, language, defaults);
  return { fields: { title: metadata.title, authors: metadata.authors, ...head.fields }, body };
}
