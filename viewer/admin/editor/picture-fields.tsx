import type { EditorView } from "@codemirror/view";
import type { ReactNode } from "react";
import { PropertyPanel } from "../parts/properties/panel.tsx";
import type { Part } from "./parts.ts";

export function PictureFields({ view, part: { from, to } }: { view: EditorView; part: Part }): ReactNode {
  const [, alt = "", src = "", caption = ""] =
    /^!\[(.*)\]\((<.*>|\S*)(?:\s+["'](.*)["'])?\s*\)/.exec(view.state.sliceDoc(from, to)) ?? [];
  const values = { alt: alt.replace(/\\(\W)/g, "$1"), src, caption: caption.replace(/\\(\W)/g, "$1") };
  const change = (key: string, value: unknown = ""): void => {
    const next = { ...values, [key]: String(value) };
    const title = next.caption && ` "${next.caption.replace(/[\\"&]/g, "\\$&")}"`;
    const insert = `![${next.alt.replace(/[\\[\]*_`<{$&]/g, "\\$&")}](${next.src}${title})`;
    view.dispatch({
      changes: { from, to, insert },
      selection: { anchor: from + insert.length },
      userEvent: "input",
    });
  };
  return (
    <PropertyPanel
      title="Picture"
      properties={[
        {
          id: "alt",
          type: "string",
          label: "What it shows",
          description: "Read out to those who cannot see it.",
        },
        { id: "caption", type: "string", label: "Caption" },
        { id: "src", type: "file", label: "Another picture", accept: "image" },
      ]}
      values={{ ...values, src: src.startsWith("/media/") ? src : undefined }}
      onChange={change}
    />
  );
}
