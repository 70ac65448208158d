import { zipFiles } from "../../server/formats/zip/write.ts";

const base = "http://schemas.openxmlformats.org";
const spaces = Object.entries({
  w: "wordprocessingml/2006/main",
  m: "officeDocument/2006/math",
  r: "officeDocument/2006/relationships",
  wp: "drawingml/2006/wordprocessingDrawing",
  a: "drawingml/2006/main",
  pic: "drawingml/2006/picture",
})
  .map(([name, path]) => `xmlns:${name}="${base}/${path}"`)
  .join(" ");

const run = (text, bold = false) =>
  `<w:r>${bold ? "<w:rPr><w:b/></w:rPr>" : ""}<w:t xml:space="preserve">${text}</w:t></w:r>`;
const paragraph = (inside, style = "") =>
  `<w:p>${style && `<w:pPr><w:pStyle w:val="${style}"/></w:pPr>`}${inside}</w:p>`;
const sign = (text) => `<m:r><w:rPr><w:rFonts w:ascii="Cambria Math"/></w:rPr><m:t>${text}</m:t></m:r>`;

/** A title, a heading, a note, a picture with its caption, a list, and three equations, of which the last has an unknown part. */
export function wordFile(picture) {
  return withBody(picture, [
    paragraph(run("Tides"), "Title"),
    paragraph(run("Causes"), "Heading1"),
    paragraph(
      `${run("The ")}${run("moon ", true)}${run("pulls: ")}<m:oMath><m:f><m:fPr><m:ctrlPr/></m:fPr><m:num>${sign("m")}</m:num><m:den><m:sSup><m:e>${sign("r")}</m:e><m:sup>${sign("2")}</m:sup></m:sSup></m:den></m:f></m:oMath><w:r><w:footnoteReference w:id="1"/></w:r>`,
    ),
    paragraph(
      `<m:oMathPara><m:oMath><m:nary><m:naryPr><m:chr m:val="∑"/></m:naryPr><m:sub>${sign("i")}</m:sub><m:sup>${sign("n")}</m:sup><m:e>${sign("x")}</m:e></m:nary></m:oMath></m:oMathPara>`,
    ),
    paragraph(`<m:oMath><m:novel>${sign("q")}</m:novel></m:oMath>`),
    paragraph(
      '<w:r><w:drawing><wp:inline><wp:docPr id="1" name="Picture" descr="A pier"/><a:graphic><a:graphicData><pic:pic><pic:blipFill><a:blip r:embed="picture"/></pic:blipFill></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>',
    ),
    paragraph(run("Figure 1. The pier"), "Caption"),
    paragraph(run("Spring"), "ListBullet"),
    paragraph(run("Full moon"), "ListBullet2"),
    paragraph(run("Neap"), "ListBullet"),
  ]);
}

/** Numbered questions with text between them, a list that starts afresh, a hidden answer, a gap and an ohm sign. */
export function worksheet(picture) {
  const set = (properties, text) =>
    `<w:r><w:rPr>${properties}</w:rPr><w:t xml:space="preserve">${text}</w:t></w:r>`;
  const item = (id, inside) =>
    `<w:p><w:pPr><w:numPr><w:ilvl w:val="0"/><w:numId w:val="${id}"/></w:numPr></w:pPr>${inside}</w:p>`;
  const line = '<w:u w:val="single"/>';
  return withBody(picture, [
    item(1, run("Six sevens?") + set("<w:vanish/>", "42") + set('<w:vanish w:val="0"/>', " Think.")),
    item(1, set(line, "One") + run(" cat ") + set(line, "    ")),
    paragraph(run("Then:")),
    item(1, run("5 ") + set('<w:rFonts w:ascii="Symbol" w:hAnsi="Symbol"/>', "W")),
    paragraph(run("Anew:")),
    item(2, run("First")),
  ]);
}

/** The same by styles: questions that count on, and answers hidden by a paragraph's style and by a run's. */
export function styledWorksheet(picture) {
  const set = (properties, text) => `<w:r><w:rPr>${properties}</w:rPr><w:t>${text}</w:t></w:r>`;
  return withBody(picture, [
    paragraph(run("Six sevens?") + set('<w:rStyle w:val="Key"/>', "42"), "Task"),
    paragraph(run("It is 42.") + set('<w:vanish w:val="0"/>', "Think."), "Solution"),
    paragraph(run("Seven eights?"), "HardTask"),
    paragraph(run("It is 56."), "Solution"),
  ]);
}

function withBody(picture, body) {
  const styles = {
    Title: "Title",
    Heading1: "heading 1",
    Caption: "caption",
    ListBullet: "List Bullet",
    ListBullet2: "List Bullet 2",
  };
  const ownStyles = [
    ["paragraph", "Task", '<w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr>'],
    ["paragraph", "HardTask", '<w:basedOn w:val="Task"/>'],
    ["paragraph", "Solution", "<w:rPr><w:vanish/></w:rPr>"],
    ["character", "Key", "<w:rPr><w:vanish/></w:rPr>"],
  ].map(
    ([type, id, inside]) =>
      `<w:style w:type="${type}" w:styleId="${id}"><w:name w:val="${id}"/>${inside}</w:style>`,
  );
  const files = {
    "word/document.xml": `<w:document ${spaces}><w:body>${body.join("")}</w:body></w:document>`,
    "word/footnotes.xml": `<w:footnotes ${spaces}><w:footnote w:id="1">${paragraph(run("And the sun."))}</w:footnote></w:footnotes>`,
    "word/styles.xml": `<w:styles ${spaces}>${Object.entries(styles)
      .map(
        ([id, name]) => `<w:style w:type="paragraph" w:styleId="${id}"><w:name w:val="${name}"/></w:style>`,
      )
      .join("")}${ownStyles.join("")}</w:styles>`,
    "word/numbering.xml": `<w:numbering ${spaces}>${["ListBullet", "ListBullet2"]
      .map(
        (style, id) =>
          `<w:abstractNum w:abstractNumId="${id}"><w:lvl w:ilvl="0"><w:numFmt w:val="bullet"/><w:pStyle w:val="${style}"/></w:lvl></w:abstractNum>`,
      )
      .join(
        "",
      )}<w:abstractNum w:abstractNumId="2"><w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="decimal"/></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="2"/></w:num><w:num w:numId="2"><w:abstractNumId w:val="2"/><w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride></w:num></w:numbering>`,
    "word/_rels/document.xml.rels": `<Relationships xmlns="${base}/package/2006/relationships"><Relationship Id="picture" Type="${base}/officeDocument/2006/relationships/image" Target="media/image1.png"/></Relationships>`,
    "word/media/image1.png": picture,
  };
  return zipFiles(Object.entries(files).map(([path, content]) => [path, Buffer.from(content)]));
}
