/** The kinds of callout that other tools name, by the colour that each has here. */
const kinds = {
  note: "note info abstract summary tldr todo question help faq example quote cite seealso admonition notice secondary primary exercise solution",
  tip: "tip tips hint idea important",
  success: "success check done",
  warning: "warning warn caution attention deprecated alert",
  danger: "danger error failure fail missing bug",
};

export function toneOf(kind: string): string | undefined {
  return Object.entries(kinds).find(([, names]) => names.split(" ").includes(kind.toLowerCase()))?.[0];
}

const titles = new Map(Object.entries({ seealso: "See also", tldr: "TL;DR", faq: "FAQ" }));

/** The heading of a callout that was given none. */
export function titleOf(kind: string): string {
  const words = kind.toLowerCase().replace(/[-_]+/g, " ");
  return titles.get(words) ?? words.replace(/^./u, (first) => first.toUpperCase());
}
