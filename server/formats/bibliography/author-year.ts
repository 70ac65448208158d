import type { Reference } from "../../../schemas/references.ts";
import { say } from "../../../viewer/stage/words.ts";
import { plain } from "./style.ts";

/** How the text names a work: "Curie", "Curie and Meitner" or "Curie et al.". */
export function citedAuthors({ author, editor, title, id }: Reference): string {
  const names = (author?.length ? author : (editor ?? [])).map((name) =>
    plain(name.literal ?? [Reflect.get(name, "non-dropping-particle"), name.family ?? name.given].join(" ")),
  );
  return names.length > 2 || names[1] === "others"
    ? `${names[0]} et al.`
    : (names[1] ? say("{some} and {last}", { some: names[0], last: names[1] }) : names[0]) ||
        plain(title) ||
        id;
}

/** In the order of the list, each with its year. Works that would be cited alike are told apart by a letter. */
export function withYears(references: Reference[]): Map<Reference, { year: string; letter: string }> {
  const yearOf = ({ issued }: Reference): string => /\d{4}/.exec(issued ?? "")?.[0] ?? say("n.d.");
  const cited = references.map((reference) => ({
    reference,
    as: `${citedAuthors(reference)}  ${yearOf(reference)}`,
  }));
  cited.sort(
    (a, b) =>
      a.as.localeCompare(b.as, "en") ||
      plain(a.reference.title).localeCompare(plain(b.reference.title), "en"),
  );
  return new Map(
    cited.map((one) => {
      const alike = cited.filter(({ as }) => as === one.as);
      return [
        one.reference,
        {
          year: yearOf(one.reference),
          letter: alike.length > 1 ? String.fromCharCode(97 + (alike.indexOf(one) % 26)) : "",
        },
      ];
    }),
  );
}
