/** An article as plain text, one passage for each block. A value that follows the reader's state is an ellipsis. */

import type * as Hast from "hast";
import { parseEntities } from "parse-entities";
import type { Document } from "../article/pipeline.ts";
import { readTree } from "../article/tree/packed.ts";

export interface Passage {
  /** The ID of its widget, its note or the heading above it. */
  anchor: string;
  kind: "heading" | "text" | "caption" | "note" | "pack";
  text: string;
}

/** The top of the page. */
export const topAnchor = "cb-main";

const blocks =
  /^(?:p|div|li|dt|dd|tr|pre|blockquote|figure|figcaption|caption|summary|details|section|h[1-6]|Callout|Step|Details|Tab|Column|Part)$/;
const figures = /^(?:Visual|Chart|Map|Compare|Timeline|Gallery|Table|Audio|Video|Form)$/;
const spaced = /^(?:br|td|th)$/;

export function readPassages({
  tree,
  ...lead
}: {
  tree: string;
  title: string;
  description?: string;
}): Passage[] {
  const { title, body }: Document = readTree(tree);
  const passages: Passage[] = [];
  const notes: Passage[] = [];
  let section = title ? String(title.properties.id) : topAnchor;

  /** Reads nodes into `into`. Without `own`, passages take the anchor of the section that they are in. */
  function read(nodes: Hast.RootContent[], into: Passage[], own?: Omit<Passage, "text">): void {
    let text = "";
    const end = (): void => {
      const words = text.replace(/[\s\0]+/g, " ").trim();
      if (words) into.push({ anchor: section, kind: "text", ...own, text: words });
      text = "";
    };
    const walk = (node: Hast.RootContent): void => {
      if (node.type === "text") text += node.value;
      if (node.type !== "element") return;
      const { name, props = {} } = node.data?.use ?? {};
      // Feedback would give a question's answer away.
      if (name === "Still" || (name === "Part" && props.role === "note")) return;
      if (name === "Maths") text += `$${props.tex}$`;
      else if (name === "Question") {
        end();
        read(node.children, into, { anchor: String(props.widget), kind: "text" });
      } else if (name === "Text" || name === "Gap") text += "…";
      else if (name === "Code") text += parseEntities(String(props.html).replace(/<[^>]*>/g, ""));
      else if (name === "Note")
        read(node.children, notes, { anchor: `cb-note-${props.number}`, kind: "note" });
      else if (name === "Aside") read(node.children, notes, { anchor: section, kind: "note" });
      else if (typeof props.widget === "string" && !figures.test(name ?? "")) {
        // A control may stand in a sentence, which its label must not break.
        const label: Hast.Text = { type: "text", value: [props.label].find(isText) ?? "" };
        read([label], notes, { anchor: props.widget, kind: "caption" });
        node.children.forEach(walk);
      } else if (typeof props.widget === "string" || name === "Figure") {
        end();
        const caption: Hast.Text = {
          type: "text",
          value: `${[props.title, props.caption ?? (name === "Map" || name === "Timeline" ? undefined : props.label)].filter(isText).join(" ")} `,
        };
        read([caption, ...node.children], into, { anchor: String(props.widget ?? section), kind: "caption" });
      } else if (!own && /^h[1-6]$/.test(node.tagName)) {
        end();
        section = String(node.properties.id ?? section);
        read(node.children, into, { anchor: section, kind: "heading" });
      } else {
        const isBlock = blocks.test(name ?? node.tagName) && !props.inline;
        if (isBlock) end();
        // What a callout, a fold or a tab is called.
        text += [props.title, props.summary, props.label, props.caption]
          .filter(isText)
          .map((words) => `${words} `)
          .join("");
        node.children.forEach(walk);
        if (isBlock) end();
        if (spaced.test(node.tagName) || /^cb-note-/.test(String(node.properties.className))) text += " ";
      }
    };
    nodes.forEach(walk);
    end();
  }

  read(title?.children ?? [{ type: "text", value: lead.title }], passages, {
    anchor: section,
    kind: "heading",
  });
  read([{ type: "text", value: lead.description ?? "" }], passages);
  read(body.children, passages);
  return [...passages, ...notes];
}

const isText = (value: unknown): value is string => typeof value === "string";
