/** The article on the page, read as the server reads it: formulas as TeX, notes last, and no chrome. */
import { findQuote, type Quote, squash } from "./quotes.ts";

const chrome =
  ".cb-still, .cb-drawing:not(.cb-lit), .cb-figure-foot, .cb-note-mark, .cb-copy, .cb-frame, .cb-contents, .cb-byline, .cb-embed, span.cb-view, [role=tablist], figcaption > b:first-child";

interface Run {
  node: Node;
  text: string;
}

function readRuns(root: Node | null = document.querySelector("article")): Run[] {
  const [main, notes]: [Run[], Run[]] = [[], []];
  const walk = (node: Node, into: Run[]): void => {
    if (node instanceof Text) into.push({ node, text: node.data });
    if (!(node instanceof Element) || node.matches(chrome)) return;
    if (node.matches("[data-use=Text]")) into.push({ node, text: "…" });
    else if (node.matches(".cb-maths"))
      into.push({ node, text: `$${(node.querySelector("annotation") ?? node).textContent}$` });
    else for (const child of node.childNodes) walk(child, node.matches(".cb-note") ? notes : into);
  };
  if (root) walk(root, main);
  return [...main, ...notes];
}

/** Undefined when nothing of the article's text is selected. */
export function quoteOf(range: Range | undefined): Required<Quote> | undefined {
  if (!range) return undefined;
  const inNote = range.commonAncestorContainer.parentElement?.closest(".cb-note");
  let [before, quote, after] = ["", "", ""];
  for (const { node, text } of readRuns()) {
    if (range.intersectsNode(node) && (inNote || !node.parentElement?.closest(".cb-note"))) {
      const from = node === range.startContainer && node instanceof Text ? range.startOffset : 0;
      const to = node === range.endContainer && node instanceof Text ? range.endOffset : text.length;
      before += text.slice(0, from);
      quote += text.slice(from, to);
      after += text.slice(to);
    } else if (quote) after += text;
    else before += text;
  }
  const words = quote.replace(/\s+/g, " ").trim();
  if (!words) return undefined;
  return {
    quote: words.slice(0, 600),
    prefix: squash(before).slice(-40),
    suffix: squash(words.slice(600) + after).slice(0, 40),
  };
}

/** Reads the page once, and returns the way to find quotes in it. */
export function createFinder(): (quote: Quote, anchor?: string) => Range | undefined {
  const runs = readRuns().map((run) => ({ ...run, letters: squash(run.text) }));
  const whole = runs.map(({ letters }) => letters).join("");
  const pointAt = (position: number): [Node, number] | undefined => {
    let rest = position;
    for (const { node, text, letters } of runs) {
      if (rest < letters.length) return [node, [...text.matchAll(/\S/g)][rest]?.index ?? 0];
      rest -= letters.length;
    }
    return undefined;
  };
  return (quote, anchor) => {
    // With nothing else to go by, the first place at or after the anchor.
    const mark = anchor && !quote.prefix ? document.getElementById(anchor) : null;
    const first = runs.findIndex(
      ({ node }) => (mark?.compareDocumentPosition(node) ?? 0) & Node.DOCUMENT_POSITION_FOLLOWING,
    );
    const skipped = runs.slice(0, Math.max(first, 0)).reduce((sum, { letters }) => sum + letters.length, 0);
    const at = findQuote(whole.slice(skipped), quote);
    const [start, end] = [pointAt(skipped + at), pointAt(skipped + at + squash(quote.quote).length - 1)];
    if (at < 0 || !start || !end) return undefined;
    const range = new Range();
    if (start[0] instanceof Text) range.setStart(...start);
    else range.setStartBefore(start[0]);
    if (end[0] instanceof Text) range.setEnd(end[0], end[1] + 1);
    else range.setEndAfter(end[0]);
    return range;
  };
}

export function highlight(name: "cb-discussed" | "cb-shown", ranges: (Range | undefined)[]): void {
  CSS.highlights?.set(name, new Highlight(...ranges.filter((range) => range !== undefined)));
}

/** Scrolls to a quote and marks it, or failing that goes to its anchor. */
export function reveal({ anchor = "", quote = "", ...around }: Partial<Quote> & { anchor?: string }): void {
  const range = createFinder()({ quote, ...around }, anchor);
  const holder = range?.startContainer.parentElement ?? document.getElementById(anchor);
  for (let fold = holder?.closest("details"); fold; fold = fold.parentElement?.closest("details"))
    fold.open = true;
  const tab = holder?.closest("[role=tabpanel][data-away]");
  const tabs = tab?.parentElement;
  if (tab && tabs) {
    const index = [...tabs.querySelectorAll(":scope > [role=tabpanel]")].indexOf(tab);
    tabs.querySelectorAll<HTMLElement>(":scope > [role=tablist] > button")[index]?.click();
  }
  highlight("cb-shown", [range]);
  // Near the top, which a phone's panel leaves uncovered.
  const top = (range ?? holder)?.getBoundingClientRect().top;
  if (top !== undefined) scrollBy(0, top - innerHeight * 0.08);
}

/** The first block on screen, and the widget that it is or the heading that it comes under. */
export function readerPosition(): { anchor?: string; near?: string; section?: string } {
  let heading: Element | undefined;
  for (const block of document.querySelectorAll(
    'article :is(h1, h2, h3, h4, h5, h6, p, li, pre, [id^="ww_"])',
  )) {
    if (block.closest(".cb-contents")) continue;
    if (/^H\d$/.test(block.tagName)) heading = block;
    if (block.getBoundingClientRect().bottom < innerHeight * 0.25) continue;
    return {
      anchor: (block.id.startsWith("ww_") ? block.id : heading?.id) || undefined,
      near: readRuns(block)
        .map(({ text }) => text)
        .join("")
        .trim()
        .slice(0, 200),
      section: heading?.textContent ?? undefined,
    };
  }
  return { anchor: heading?.id || undefined, section: heading?.textContent ?? undefined };
}
