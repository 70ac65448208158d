/** Puts a BibTeX entry, as reference managers and archives export it, into the form that citation-js reads rightly. */

export interface Entry {
  type: string;
  label: string;
  properties: Record<string, string | number>;
}

/** Others, such as an abstract, are not shown, and must not cost the entry. */
const used =
  /^(?:author|editor|(?:book|main|journal)?(?:sub)?title|journal|edition|type|volume|number|issue|eid|pages|publisher|school|institution|organization|howpublished|year|date|crossref)$/;

/** BibLaTeX would cut these into a list at each "and". */
const bodies = /^(?:publisher|school|institution|organization)$/;

/** Astronomers' exports name journals by commands. */
const journals: Record<string, string> = {
  aap: "Astronomy and Astrophysics",
  aj: "The Astronomical Journal",
  apj: "The Astrophysical Journal",
  apjl: "The Astrophysical Journal Letters",
  apjs: "The Astrophysical Journal Supplement Series",
  mnras: "Monthly Notices of the Royal Astronomical Society",
  nat: "Nature",
  prd: "Physical Review D",
  prl: "Physical Review Letters",
};

/** Where each alphabet's capitals start, and the letters that Unicode had elsewhere already. */
const alphabets: Record<string, [start: number, older: string]> = {
  bb: [0x1d538, "ℂℍℕℙℚℝℤ"],
  cal: [0x1d49c, "ℬℰℱℋℐℒℳℛ"],
  frak: [0x1d504, "ℭℌℑℜℨ"],
};

function inAlphabet(name: string, letter: string): string {
  const [start = 65, older = ""] = alphabets[name] ?? [];
  const known = [...older].find((one) => one.normalize("NFKC") === letter);
  return known ?? String.fromCodePoint(start + letter.charCodeAt(0) - 65);
}

function simplify(tex: string): string {
  const lone = (tex.match(/(?<!\\)\$/g)?.length ?? 0) % 2 === 1;
  return (
    (lone ? tex.replace(/(?<!\\)\$/g, "\\$") : tex.replace(/\\[()]/g, "$"))
      .replace(/\\math(bb|cal|frak)\s*(?:\{([A-Z])\}|([A-Z]))/g, (_, name, braced, bare) =>
        inAlphabet(name, braced ?? bare),
      )
      .replace(/\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}/g, (_, ...parts: string[]) =>
        parts
          .slice(0, 2)
          .map((part) => (/[-+ ]/.test(part) ? `(${part})` : part))
          .join("/"),
      )
      .replace(/\\sqrt\s*\{([^{}]*)\}/g, (_, part) => (/[-+ ]/.test(part) ? `√(${part})` : `√${part}`))
      .replace(/\\(log|ln|exp|sin|cos|tan|min|max|lim)(?![a-z])/g, "$1")
      .replace(
        /\\(?:math(?:bb|cal|frak|rm|sf|tt|bf|it|scr)|boldsymbol|text|mbox|operatorname|ensuremath|url)\s*(?=\{)/g,
        "",
      )
      .replace(/\\(?:relax|protect|left|right|rm)(?![a-z])\s*|\\[-/!]/g, "")
      .replace(/\\[ ,;]/g, " ")
      // The library would raise all of "2)" in "(n^2)".
      .replace(/(?<!\\)([_^])([a-z\d])/gi, "$1{$2}")
  );
}

/** An address with TeX's escapes taken out. */
const bare = (value: unknown = ""): string =>
  String(value)
    .replace(/\\textunderscore\s*/g, "_")
    .replace(/\\url\b|[\\{}\s]/g, "");

export function tidyEntry({ type, label, properties: given }: Entry): Entry {
  const properties = Object.entries(given)
    .filter(([field]) => used.test(field))
    .map(([field, value]) => [
      field,
      bodies.test(field) ? `{${simplify(String(value))}}` : simplify(String(value)),
    ])
    .filter(([field, value = ""]) => field !== "howpublished" || !/https?:/.test(value));
  const journal = /^\\([a-z]+)$/.exec(String(given.journal))?.[1] ?? "";
  if (Object.hasOwn(journals, journal)) properties.push(["journal", journals[journal] ?? ""]);
  return { type, label, properties: Object.fromEntries(properties) };
}

/** The CSL fields that citation-js leaves out, or leaves escaped. */
export function linksOf({ type, properties }: Entry): Record<string, string | undefined> {
  const { doi, url, eprint, archiveprefix, eprinttype, howpublished, note, journal, volume } = properties;
  const isArxiv =
    /arxiv/i.test(`${archiveprefix} ${eprinttype}`) ||
    /^(?:arXiv:)?\d{4}\.\d{4,5}(?:v\d+)?$/.test(bare(eprint));
  const arxiv =
    (isArxiv && bare(eprint).replace(/^arxiv:/i, "")) ||
    /(?:arXiv:|abs\/)\s*(\d{4}\.\d{4,5}|[a-z-]+\/\d{7})/i.exec(`${journal} ${volume} ${note}`)?.[1];
  const mentioned = /https?:\/\/[^\s{}]+/.exec(`${howpublished} ${note}`)?.[0];
  const remark = ["unpublished", "misc"].includes(type) && /^[^\\{}$:]{1,100}$/.test(String(note ?? ""));
  return {
    DOI: bare(doi) || undefined,
    URL: bare(url ?? mentioned) || (arxiv ? `https://arxiv.org/abs/${arxiv}` : undefined),
    ...(arxiv && !journal && !properties.booktitle && { number: `arXiv:${arxiv}` }),
    ...(remark && { status: String(note).replace(/\.$/, "") }),
  };
}
