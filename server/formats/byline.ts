/** An article's authors are kept as one line of text. */

const person = String.raw`\p{Lu}[^\s,;]* (?:(?:v[ao]n|d[aeiu]|de[lnr]|l[ae]) ){0,2}\p{Lu}[^\s,;]*`;
/** "And" in other languages, where it stands between two people: not in "Ortega y Gasset" or "Amt für Wald und Natur". */
const conjunction = new RegExp(
  String.raw`(?<=${person}) (?:und|et|y|e) (?=${person})|(?<=^\S+) (?:und|et) (?=\p{Lu}\S*$)`,
  "gu",
);

/** Two lone words round a comma are one name, family first. */
export function splitAuthors(byline = ""): string[] {
  if (/^[^\s,;]+, [^\s,;]+(?: \p{Lu}\.)*$/u.test(byline)) return [byline];
  const separator = byline.includes(";") ? /;| and | & / : /,(?! (?:Jr|Sr|Inc|Ltd)\b)| and | & /;
  return byline
    .replace(conjunction, " & ")
    .replace(/[،؛、，；]/g, " & ")
    .split(separator)
    .map((name) => name.trim())
    .filter(Boolean);
}

/** With semicolons where a name has a comma of its own. */
export function joinAuthors(names: string[]): string {
  return names.join(names.some((name) => name.includes(",")) ? "; " : ", ");
}
