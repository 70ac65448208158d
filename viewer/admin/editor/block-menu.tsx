/** The two ways to a block: a list in a dialog, and `/` on an empty line. */
import { autocompletion, type Completion, type CompletionSource } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { type ReactNode, useState } from "react";
import { Search } from "../parts/form.tsx";
import { type Block, blocks } from "./blocks.ts";
import { editHead } from "./front-matter.tsx";
import { insertBlock, isInFence } from "./source.ts";

function insert(view: EditorView, { text, state, opens }: Block): void {
  let name = state?.[0] ?? "";
  if (state)
    editHead(view, (yaml) => {
      for (let count = 2; yaml.hasIn(["state", name]); count++) name = `${state[0]}${count}`;
      yaml.setIn(["state", name], state[1]);
    });
  if (text) insertBlock(view, (text.includes("¦") ? text : `${text}¦`).replaceAll("§", name), undefined, "¦");
  if (opens) document.getElementById(opens)?.click();
}

const pictures = new WeakMap<Completion, string>();
const options = blocks.map((block, index) => {
  const option: Completion = {
    label: block.title,
    detail: block.line,
    boost: 99 - index,
    apply(view, _, from, to) {
      view.dispatch({ changes: { from: from - 1, to } });
      insert(view, block);
    },
  };
  pictures.set(option, block.picture);
  return option;
});

const slash: CompletionSource = ({ state, pos, view }) => {
  const { from, to, text } = state.doc.lineAt(pos);
  return pos === to && /^\/(?:\w[\w ]*)?$/.test(text) && view && !isInFence(view)
    ? { from: from + 1, options }
    : null;
};

export function completeWith(other: CompletionSource): Extension {
  const render = (option: Completion): Node | null => {
    const path = pictures.get(option);
    return path
      ? document
          .createRange()
          .createContextualFragment(
            `<svg class="cb-pictogram" viewBox="0 0 24 24" aria-hidden="true"><path d="${path}"/></svg>`,
          )
      : null;
  };
  return autocompletion({ override: [slash, other], icons: false, addToOptions: [{ render, position: 20 }] });
}

export function BlockList({ view, close }: { view: EditorView; close(): void }): ReactNode {
  const [search, setSearch] = useState("");
  const found = blocks.filter(({ title, line, text }) =>
    `${title} ${line} ${/<\w+/.exec(text) ?? ""}`.toLowerCase().includes(search.toLowerCase()),
  );
  return (
    <>
      <Search label="Find a block" value={search} onChange={setSearch} />
      <p className="cb-quiet">
        {found.length > 0 ? "You can also type / on an empty line." : "No block matches."}
      </p>
      {[...new Set(found.map(({ group }) => group))].map((name) => (
        <fieldset key={name} className="cb-choices cb-blocks">
          <legend>{name}</legend>
          {found
            .filter(({ group }) => group === name)
            .map((block) => (
              <button
                key={block.title}
                type="button"
                onClick={() => {
                  close();
                  setTimeout(() => insert(view, block));
                }}
              >
                <svg className="cb-pictogram" viewBox="0 0 24 24" aria-hidden="true">
                  <path d={block.picture} />
                </svg>
                <b>{block.title}</b> <small>{block.line}</small>
              </button>
            ))}
        </fieldset>
      ))}
    </>
  );
}
