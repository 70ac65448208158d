import { stripVTControlCharacters } from "node:util";
import mime from "mime";
import { z } from "zod";
import { attachBytes } from "../addresses.ts";
import { keep, type Work, warn } from "../work.ts";
import { block, fence, figure, figureAround, maths, tableCaption } from "../write.ts";
import { addPack } from "./scripted.ts";

const joined = (value: unknown): string => [value ?? ""].flat().join("").replace(/\r\n/g, "\n");

export const textSchema = z.union([z.string(), z.array(z.string())]).transform(joined);

export const outputSchema = z.object({
  output_type: z.string(),
  text: textSchema.optional(),
  traceback: z.array(z.string()).optional(),
  data: z.record(z.string(), z.unknown()).default({}),
});
type Output = z.infer<typeof outputSchema>;

/** The address of the picture among a bundle of forms. */
export function attachData(work: Work, data: Output["data"]): string | undefined {
  const type = ["image/png", "image/jpeg", "image/gif", "image/webp", "image/svg+xml"].find(
    (one) => data[one],
  );
  return (
    type &&
    attachBytes(
      work,
      `${work.slug}-${work.files.size + 1}.${mime.getExtension(type)}`,
      Buffer.from(joined(data[type]), type.endsWith("xml") ? "utf8" : "base64"),
    )
  );
}

/** As a terminal would have left it: without colours, and with only the last state of a progress bar. */
function printed(work: Work, text: string): string {
  const shown = stripVTControlCharacters(text)
    .split("\n")
    .map((line) => line.split("\r").findLast(Boolean) ?? "")
    .join("\n")
    .replace(/[^\P{Cc}\n\t]/gu, "");
  return shown.trim() ? fence(work, 'text title="Output"', shown) : "";
}

async function convertData(
  work: Work,
  { data }: Output,
  caption: () => { caption?: string; id?: string },
): Promise<string> {
  const html = joined(data["text/html"]);
  const text = joined(data["text/plain"]);
  const name = addPack(work, data, html);
  if (name) {
    const { caption: words, id } = caption();

    return id
      ? figureAround(work, `<Visual id="${name}" height="auto" />`, words, id)
      : block(`<Visual id="${name}" height="auto"${words ? `>${words}</Visual>` : " />"}`);
  }
  const src = attachData(work, data);
  if (src) return figure(work, { src, ...caption() });
  if (data["text/markdown"]) return block(joined(data["text/markdown"]));
  const tex = joined(data["text/latex"]).trim();
  if (tex && !html.includes("<table"))
    return /^\$+[^$]+\$+$/.test(tex)
      ? maths(work, tex.replace(/^\$+(?:\\displaystyle)?|\$+$/g, ""))
      : block(tex);
  if (html) {
    const converted = (await import("../rich-text/convert-html.ts")).convertHtml(work, html);
    if (converted.trim()) return block(keep(work, converted));
  }
  const unknown = Object.keys(data).find((type) => /widget|javascript|pdf/.test(type));
  if (unknown)
    warn(
      work,
      "needs-kernel",
      "This output works only inside Jupyter, so only its text is shown. Save it as a picture, or as a Plotly or Altair chart.",
      unknown,
    );
  // What Python prints for an object that has nothing to say, such as a plot's axes.
  return /^\[?<[\w.]+[ :].*>\]?$|^<IPython.*>$/s.test(text.trim()) &&
    /0x[\da-f]+|Figure|Axes|IPython/.test(text)
    ? ""
    : printed(work, text);
}

export async function convertOutputs(
  work: Work,
  outputs: Output[],
  options: Record<string, unknown>,
): Promise<string> {
  const captions = [options["fig-cap"] ?? []].flat().map(String);
  const labels = /^fig-/.test(String(options.label)) ? [String(options.label)] : [];
  const caption = (): { caption?: string; id?: string; alt?: string } => ({
    caption: captions.shift(),
    id: labels.shift(),
    alt: options["fig-alt"]?.toString(),
  });
  let result = options["tbl-cap"]
    ? tableCaption(work, String(options["tbl-cap"]), options.label?.toString())
    : "";
  let stream = "";
  for (const output of outputs) {
    stream += output.text ?? output.traceback?.join("\n") ?? "";
    if (Object.keys(output.data).length === 0) continue;
    result += printed(work, stream) + (await convertData(work, output, caption));
    stream = "";
  }
  return result + printed(work, stream);
}
