/** Files that are dropped, pasted or chosen: each is stored, then shown by whoever handles its type. */

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { type ReactNode, useRef, useState } from "react";
import type { Converted } from "../../../schemas/imports.ts";
import type { Media } from "../../../schemas/media.ts";
import { upload } from "../parts/api.ts";
import { Dialog } from "../parts/dialog.tsx";
import { fileOfCode, isCodeFile } from "../parts/packs/code-files.ts";
import { useUser } from "../parts/session.ts";
import { addFrontMatter, copyRemotePictures, insertPasted, isDocument, richText } from "./documents.ts";
import { makePack } from "./make-pack.ts";
import { insertBlock, isInFence } from "./source.ts";

/** Where each file fell. The author may type on while it uploads, so the places move with the text. */
const markPlace = StateEffect.define<[key: object, at: number]>();
const places = StateField.define<Map<object, number>>({
  create: () => new Map(),
  update: (before, { changes, effects }) =>
    new Map(
      [
        ...[...before].map(([key, at]) => [key, changes.mapPos(at, 1)] as const),
        ...effects.flatMap((effect) => (effect.is(markPlace) ? [effect.value] : [])),
      ].slice(-20),
    ),
});

interface Question {
  name: string;
  handlers: Media["handlers"];
  answer(snippet?: string): void;
}

export interface Files {
  extension: Extension;
  add(view: EditorView, files: File[], at?: number): Promise<void>;
  /** Puts in a file that is stored already. */
  show(view: EditorView, media: Media & { name: string }): Promise<void>;
  copyRemote(view: EditorView): Promise<void>;
  /** The progress line, warnings and dialog. */
  notices: ReactNode;
}

export function useFiles(): Files {
  const [progress, setProgress] = useState<string>();
  const [warnings, setWarnings] = useState<string[]>([]);
  const [question, setQuestion] = useState<Question>();
  const queue = useRef(Promise.resolve());
  const makesPacks = useUser().holds("developer");

  async function place(view: EditorView, file: File, key: object): Promise<void> {
    const report = (fraction: number): void =>
      setProgress(`Uploading ${file.name}: ${Math.round(fraction * 100)}%`);
    if (isCodeFile(file) && !makesPacks)
      throw new Error("only a pack developer can add code. Ask an admin for that role.");
    report(0);
    if (isCodeFile(file)) {
      const made = await makePack(file, report).finally(() => setProgress(undefined));
      setWarnings((before) => [...before, ...made.warnings]);
      return insertBlock(view, made.snippet, view.state.field(places).get(key));
    }
    const name = encodeURIComponent(file.name);
    const sent = <Result,>(path: string): Promise<Result> =>
      upload<Result>(`${path}?name=${name}`, file, report).finally(() => setProgress(undefined));
    if (!isDocument(file)) return show(view, { ...(await sent<Media>("/media")), name: file.name }, key);
    const converted = await sent<Converted>("/imports/text");
    const [head = "", yaml = ""] = /^---\n(.*?)\n---\n/s.exec(converted.source) ?? [];
    insertBlock(view, converted.source.slice(head.length).trim(), view.state.field(places).get(key));
    addFrontMatter(view, yaml);
    setWarnings((before) => [
      ...before,
      ...converted.warnings.map(
        ({ line, message }) => `${file.name}${line ? `, line ${line}` : ""}: ${message}`,
      ),
    ]);
  }

  async function show(
    view: EditorView,
    { name, handlers }: Media & { name: string },
    key: object = {},
  ): Promise<void> {
    const snippet =
      handlers.length === 1
        ? handlers[0]?.snippet
        : await new Promise<string | undefined>((answer) => setQuestion({ name, handlers, answer }));
    setQuestion(undefined);
    if (snippet?.startsWith("bibliography:")) addFrontMatter(view, snippet);
    else if (snippet) insertBlock(view, snippet, view.state.field(places).get(key));
  }

  const copyRemote: Files["copyRemote"] = async (view) => {
    setWarnings(await copyRemotePictures(view, setProgress));
    setProgress(undefined);
  };

  /** If it cannot be converted, its plain text is pasted. */
  const takeRichText = ({ clipboardData: data }: ClipboardEvent, view: EditorView): boolean => {
    const file = richText(view, data);
    if (!file) return false;
    const plain = data?.getData("text/plain") ?? "";
    view.dispatch(view.state.replaceSelection(""));
    view.dispatch({ effects: markPlace.of([file, view.state.selection.main.head]) });
    setProgress("Pasting…");
    queue.current = queue.current.then(async () => {
      const { source, warnings: found } = await upload<Converted>(
        `/imports/text?name=${file.name}`,
        file,
        () => undefined,
      ).catch(({ message }: Error) => ({
        source: plain,
        warnings: [{ message: `Only the plain text was pasted. ${message}` }],
      }));
      setProgress(undefined);
      setWarnings(found.map(({ message }) => message));
      insertPasted(view, source.trim() || plain, view.state.field(places).get(file) ?? 0);
    });
    return true;
  };

  const add: Files["add"] = (view, files, at = view.state.selection.main.head) => {
    view.dispatch({ effects: markPlace.of([files, at]) });
    setWarnings([]);
    for (const file of files) {
      queue.current = queue.current
        .then(() => place(view, file, files))
        .catch(({ message }: Error) => setWarnings((before) => [...before, `${file.name}: ${message}`]));
    }
    return queue.current;
  };

  const take = (event: Event, view: EditorView, data: DataTransfer | null, at?: number): boolean => {
    if (!data?.files.length) return false;
    event.preventDefault();
    add(view, [...data.files], at);
    return true;
  };
  /** Inside a fence, code is meant to be read. */
  const takeCode = (event: ClipboardEvent, view: EditorView): boolean => {
    const [text, at] = [event.clipboardData?.getData("text/plain") ?? "", view.state.selection.main.head];

    const file = makesPacks && !isInFence(view) && fileOfCode(text);
    if (file) add(view, [file], at);
    return Boolean(file);
  };

  const extension = [
    places,
    EditorView.domEventHandlers({ paste: takeCode }),
    EditorView.domEventHandlers({ paste: takeRichText }),
    EditorView.domEventHandlers({
      drop: (event, view) => take(event, view, event.dataTransfer, view.posAtCoords(event, false)),
      // Word processors put a picture of copied text beside the text itself.
      paste: (event, view) =>
        !(event.clipboardData?.types.includes("text/html") && event.clipboardData.getData("text/plain")) &&
        take(event, view, event.clipboardData),
    }),
  ];

  const notices = (
    <>
      {progress && (
        <p className="cb-notice" role="status">
          {progress}
        </p>
      )}
      {warnings.length > 0 && (
        <div className="cb-notice" role="alert">
          <span>{warnings.join(" ")}</span>
          <button type="button" onClick={() => setWarnings([])}>
            Dismiss
          </button>
        </div>
      )}
      {question && (
        <Dialog title={`Show ${question.name} with`} onClose={() => question.answer()}>
          <div className="cb-choices">
            {question.handlers.map(({ title, pack, snippet }) => (
              <button key={snippet} type="button" onClick={() => question.answer(snippet)}>
                <b>{title}</b> <small>{pack ? `The pack ${pack}` : "Built in"}</small>
              </button>
            ))}
          </div>
        </Dialog>
      )}
    </>
  );
  return { extension, add, show, copyRemote, notices };
}
