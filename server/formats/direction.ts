/** Which way a language or a text runs. */
const scripts = "Adlm Arab Hebr Mand Mend Nkoo Rohg Samr Syrc Thaa Yezi".split(" ");
const leftward = new RegExp(`(?=\\p{L})[${scripts.map((script) => `\\p{sc=${script}}`).join("")}]`, "gu");

export type Direction = "ltr" | "rtl";

export function directionOf(lang = "en"): Direction {
  try {
    const { script = "" } = new Intl.Locale(lang).maximize();
    return script === "Aran" || scripts.includes(script) ? "rtl" : "ltr";
  } catch {
    return "ltr";
  }
}

/** Text that runs right to left often holds Latin names, so it is turned only if it holds nothing else. */
export function directionIn(text: string, around: Direction): Direction {
  const count = text.match(leftward)?.length ?? 0;
  if (around === "rtl") return count === 0 && /[\p{L}\p{N}]/u.test(text) ? "ltr" : "rtl";
  return count > 0 && count * 2 > (text.match(/\p{L}/gu)?.length ?? 0) ? "rtl" : "ltr";
}

/** Text for a sentence that runs left to right, whose next numbers and stops it must not draw to its side. */
export function isolated(text: string): string {
  return directionIn(text, "ltr") === "rtl" ? `\u2067${text}\u2069` : text;
}
