/** A Word file, by way of Mammoth's HTML. */
import { toString as textOf } from "hast-util-to-string";
import mammoth from "mammoth";
import mime from "mime";
import { type Limits, Refusal } from "../../../base/refusal.ts";
import { decodeText } from "../../text.ts";
import { readArchive } from "../../zip/archive.ts";
import { zipFiles } from "../../zip/write.ts";
import { attachBytes, isPicture } from "../addresses.ts";
import { type Work, warn } from "../work.ts";
import { convertHtml } from "./convert-html.ts";
import { findEquation } from "./equations.ts";
import { formula } from "./tidy.ts";
import { applyStyles, markNumbers, mendRuns, startLists } from "./word-runs.ts";

/** Word gives each of these styles a list of its own, at the first level. Only the name says how deep it is. */
const innerLists = Object.entries({ Bullet: "ul", Number: "ol" }).flatMap(([name, list]) =>
  [2, 3, 4, 5].map(
    (level) =>
      `p[style-name='List ${name} ${level}'] => ${"ul|ol > li > ".repeat(level - 1)}${list} > li:fresh`,
  ),
);

const styleMap = [
  ...innerLists,
  "p[style-name='Title'] => h1.cb-title:fresh",
  "p[style-name='Quote'] => blockquote > p:fresh",
  "p[style-name='Intense Quote'] => blockquote > p:fresh",
  "p[style-name='Block Text'] => blockquote > p:fresh",
  "p[style-name='Caption'] => figcaption:fresh",
  "p[style-name='Image Caption'] => figcaption:fresh",
  "p[style-name='Source Code'] => pre:separator('\\n')",
  "p[style-name='HTML Preformatted'] => pre:separator('\\n')",
  "p[style-name^='toc '] => !",
  "r[style-name='Verbatim Char'] => code",
  "r[style-name='Emphasis'] => em",
  "u => u",
];

const escaped = (text: unknown): string =>
  String(text).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const unreadable = (): Refusal =>
  new Refusal(
    422,
    "bad-word-file",
    "This is not a whole Word file. Open it in Word, take off any password, and save it as .docx.",
  );

export async function convertWord(work: Work, bytes: Uint8Array, limits: Limits): Promise<string> {
  const { files } = await readArchive(bytes, limits).catch((error) => {
    throw error instanceof Refusal && error.status !== 413 ? unreadable() : error;
  });
  const partOf = (name: string): string => decodeText(files.get(`word/${name}.xml`) ?? new Uint8Array());
  const [numbering, styles] = [partOf("numbering"), partOf("styles")];
  // Mammoth drops equations, so each waits outside while a mark holds its place.
  const equations: string[] = [];
  for (const [path, content] of files) {
    if (!/^word\/(?:document\d*|footnotes|endnotes)\.xml$/.test(path)) continue;
    const xml = markNumbers(mendRuns(applyStyles(decodeText(content), styles)), numbering);
    for (const [found] of xml.matchAll(/ProgID="(?:Equation|MathType)|<c:chart |<dgm:relIds /g)) {
      if (found.startsWith("Prog"))
        warn(
          work,
          "equation-lost",
          "An equation from the old Equation Editor cannot be converted. Type it again between $ signs.",
        );
      else
        warn(
          work,
          "no-counterpart",
          "A chart or SmartArt drawing is left out. In Word, save it as a picture, and add that.",
        );
    }
    const marked = xml.replace(/<m:(oMathPara|oMath)[ >].*?<\/m:\1>/gs, (markup) => {
      const equation = findEquation(markup);
      const node = equation && formula(work, equation, equation.tagName === "m:omathpara");
      const words = escaped(node ? textOf(node) : "");
      equations.push(
        node?.type === "element"
          ? `<cb-maths tex="${words}"${node.properties.display ? ' display="block"' : ""}>${words}</cb-maths>`
          : words,
      );
      return `<w:r><w:t>\ufdd3${equations.length - 1}\ufdd4</w:t></w:r>`;
    });
    files.set(path, Buffer.from(marked));
  }
  const convertImage = mammoth.images.imgElement(async (image) => {
    const name = `${work.slug}-${work.files.size + 1}.${mime.getExtension(image.contentType ?? "")}`;
    if (isPicture(name)) return { src: attachBytes(work, name, await image.readAsBuffer()) ?? "" };
    warn(
      work,
      "file-refused",
      `A picture of type ${image.contentType} is left out, since browsers cannot show it. In Word, save it as a PNG, and add that.`,
    );
    return { src: "" };
  });
  const { value, messages } = await mammoth
    .convertToHtml(
      { buffer: Buffer.from(await zipFiles(files)) },
      { styleMap, convertImage, includeEmbeddedStyleMap: false, externalFileAccess: false },
    )
    .catch(() => Promise.reject(unreadable()));
  for (const { message } of messages.filter(({ type }) => type === "error"))
    warn(
      work,
      "file-missing",
      `A picture is linked to and not held in the Word file (${message}). Add it in the editor.`,
    );

  const html = startLists(value)
    .replace(/\ufdd3(\d+)\ufdd4/g, (_, index) => equations[index] ?? "")
    .replace(/<img [^>]*src=""[^>]*>/g, "");
  // Under a title, Word's first level of heading is the second.
  const lowered = html.includes('class="cb-title"')
    ? html.replace(
        /<h([1-5])>(.*?)<\/h\1>/gs,
        (_, level, words) => `<h${Number(level) + 1}>${words}</h${Number(level) + 1}>`,
      )
    : html;
  return convertHtml(work, lowered);
}
