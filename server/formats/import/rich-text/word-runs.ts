/** Rewrites what Mammoth would misread in a Word file's XML. */

const settingOf = (xml: string, tag: string): string | undefined =>
  new RegExp(`<w:${tag} [^>]*?w:val="([^"]*)"`).exec(xml)?.[1];

const isOn = (properties: string, tag: string): boolean =>
  new RegExp(`<w:${tag}[ />]`).test(properties) &&
  !/^(?:0|false|off|none)$/.test(settingOf(properties, tag) ?? "");

const byId = (xml: string, pattern: RegExp): Map<unknown, string> =>
  new Map([...xml.matchAll(pattern)].map(([, id, body = ""]) => [id, body]));

/** Writes into each paragraph and run what its style says of numbering and of hiding, unless it says so itself. */
export function applyStyles(xml: string, styleXml: string): string {
  const styles = byId(styleXml, /<w:style [^>]*?w:styleId="([^"]*)"(.*?)<\/w:style>/gs);
  const inherited = (id: string | undefined, setting: RegExp, depth = 0): string => {
    const style = styles.get(id);
    if (!style || depth > 20) return "";
    return setting.exec(style)?.[0] ?? inherited(settingOf(style, "basedOn"), setting, depth + 1);
  };
  const [numbered, hidden] = [/<w:numPr>.*?<\/w:numPr>/s, /<w:vanish(?: [^>]*)?\/>/];
  return xml.replace(/<w:p[ >](?:(?!<w:p[ >]).)*?<\/w:p>/gs, (paragraph) => {
    const style = settingOf(paragraph, "pStyle");
    const numbering = numbered.test(paragraph) ? "" : inherited(style, numbered);
    return paragraph
      .replace(/<w:pStyle [^>]*\/>/, (tag) => tag + numbering)
      .replace(/(<w:r(?: [^>]*)?>)\s*(?:<w:rPr\/>|<w:rPr>(.*?)<\/w:rPr>)?/gs, (start, tag, own = "") => {
        const hiding = inherited(settingOf(own, "rStyle"), hidden) || inherited(style, hidden);
        return hiding && !hidden.test(own) ? `${tag}<w:rPr>${hiding}${own}</w:rPr>` : start;
      });
  });
}

/** Leaves out hidden text, draws an underlined gap as a line, and names the letters of a font of symbols. */
export function mendRuns(xml: string): string {
  return xml.replace(/<w:r(?: [^>]*)?>\s*<w:rPr>((?:(?!<w:r[ >]).)*?)<\/w:r>/gs, (run, inside: string) => {
    const [properties = "", content = ""] = [
      /^.*?(?=<w:rPrChange|<\/w:rPr>)/s.exec(inside)?.[0],
      inside.split("</w:rPr>").at(-1),
    ];
    if (isOn(properties, "vanish") && !content.includes("<w:fldChar")) return "";
    const gap = content.replaceAll("<w:tab/>", " ".repeat(8)).replace(/<\/?w:t(?: [^>]*)?>/g, "");
    if (isOn(properties, "u") && /^[ \u00a0]{3,}$/.test(gap))
      return `<w:r><w:t>${"_".repeat(gap.length)}</w:t></w:r>`;
    const font = /w:ascii="(Symbol|Webdings|Wingdings(?: [23])?)"/.exec(properties)?.[1];
    return font
      ? run.replace(/<w:t(?: [^>]*)?>([^<&]*)<\/w:t>/g, (_, words: string) =>
          [...words]
            .map((letter) =>
              /[!-~\uf021-\uf0ff]/.test(letter)
                ? `<w:sym w:font="${font}" w:char="${(letter.charCodeAt(0) % 256).toString(16)}"/>`
                : `<w:t xml:space="preserve">${letter}</w:t>`,
            )
            .join(""),
        )
      : run;
  });
}

/** Word's lists count on past other paragraphs. Each outermost item gets a mark with its number. */
export function markNumbers(xml: string, numbering: string): string {
  const [lists, kinds] = [
    byId(numbering, /<w:num [^>]*?w:numId="(\d+)"(.*?)<\/w:num>/gs),
    byId(numbering, /<w:abstractNum [^>]*?w:abstractNumId="(\d+)"(.*?)<\/w:abstractNum>/gs),
  ];
  const [counts, begun] = [new Map<unknown, number>(), new Set<unknown>()];
  return xml.replace(/<w:pPr>.*?<\/w:pPr>(?:<\/w:pPrChange><\/w:pPr>)?/gs, (properties) => {
    const id = settingOf(properties, "numId");
    const list = lists.get(id);
    if (!list || Number(settingOf(properties, "ilvl") ?? 0) > 0) return properties;
    // Lists of one kind share a count, unless one starts it afresh.
    const kind = settingOf(list, "abstractNumId");
    const afresh = begun.has(id)
      ? undefined
      : settingOf(/w:ilvl="0".*?<\/w:lvlOverride>/s.exec(list)?.[0] ?? "", "startOverride");
    const number = Number(afresh ?? counts.get(kind) ?? settingOf(kinds.get(kind) ?? "", "start") ?? 1);
    begun.add(id);
    counts.set(kind, number + 1);
    return `${properties}<w:r><w:t>\ufdd5${number}\ufdd4</w:t></w:r>`;
  });
}

/** Takes those marks out of the HTML, and starts each list at its own. */
export function startLists(html: string): string {
  return html
    .replace(/<ol><li>\ufdd5(\d+)\ufdd4/g, '<ol start="$1"><li>')
    .replace(/\ufdd5[^\ufdd4]*\ufdd4/g, "");
}
