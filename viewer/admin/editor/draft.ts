/** Keeps the text in the editor saved: on the server when it can be, and in this browser until then. */
import { ChangeSet, Transaction } from "@codemirror/state";
import type { EditorView, ViewUpdate } from "@codemirror/view";
import type { Article, RevisionStatus } from "../../../schemas/articles.ts";
import { type ApiError, api } from "../parts/api.ts";
import { changesBetween, combine, normalise } from "./changes.ts";
import type { LocalDrafts } from "./local-draft.ts";

export interface DraftState {
  /** The revision that the text is written on top of. */
  article: Article;
  unsaved: boolean;
  /** Why the last autosave failed. It is tried again. */
  trouble?: Error;
  /** A revision that someone else saved meanwhile. Nothing is saved until the author has chosen. */
  theirs?: Article;
}

export type Choice = "both" | "mine" | "theirs";

export interface Draft {
  /** The text to open the editor with. */
  text: string;
  state(): DraftState;
  subscribe(listener: () => void): () => void;
  /** Starts saving what the view holds. Returns the way to stop. */
  attach(view: EditorView): () => void;
  changed(update: ViewUpdate): void;
  save(status?: RevisionStatus): Promise<void>;
  /** Saves the present text as a revision, and then replaces it. */
  replace(source: string): Promise<void>;
  resolve(choice: Choice): Promise<void>;
  /** Takes a change of slug, access or publication. */
  amend(article: Article): void;
}

const pauseMilliseconds = 1200;
const longestMilliseconds = 10_000;
const withoutIds = (source: string): string => normalise(source).replace(/ widget="ww_\w+"/g, "");

export function createDraft(opened: Article, local: LocalDrafts): Draft {
  const left =
    local.found && withoutIds(local.found.source) !== withoutIds(opened.source) ? local.found : undefined;
  const outrun = left && left.revision !== opened.revision;
  let state: DraftState = {
    article: outrun ? { ...opened, revision: left.revision, source: left.base } : opened,
    unsaved: Boolean(left),
    theirs: outrun ? opened : undefined,
  };
  let view: EditorView | undefined;
  let text = left?.source ?? normalise(opened.source);
  /** What has been typed since the text now on its way to the server. */
  let typed = ChangeSet.empty(text.length);
  let timer: ReturnType<typeof setTimeout> | undefined;
  let waitingSince: number | undefined;
  let queue: Promise<unknown> = Promise.resolve();
  const listeners = new Set<() => void>();

  const update = (change: Partial<DraftState>): void => {
    state = { ...state, ...change };
    state.unsaved = text !== normalise(state.article.source) || Boolean(state.theirs);
    if (state.unsaved)
      local.keep({ source: text, revision: state.article.revision, base: state.article.source });
    else local.forget();
    for (const listener of listeners) listener();
  };
  const plan = (delay = pauseMilliseconds): void => {
    clearTimeout(timer);
    if (!view || !state.unsaved || state.theirs) return;
    waitingSince ??= Date.now();
    timer = setTimeout(() => autosave(), Math.min(delay, waitingSince + longestMilliseconds - Date.now()));
  };
  const autosave = (): Promise<void> =>
    enqueue("draft", true).catch((trouble: Error) => {
      update({ trouble: state.theirs ? undefined : trouble });
      plan(3000);
    });
  const enqueue = (status: RevisionStatus, automatic = false): Promise<void> => {
    const saving = queue.then(() => send(status, automatic));
    queue = saving.catch(() => undefined);
    return saving;
  };

  async function send(status: RevisionStatus, automatic: boolean): Promise<void> {
    waitingSince = undefined;
    if (status === "draft" && !state.unsaved) return;
    const source = text;
    const path = `/articles/${state.article.slug}`;
    typed = ChangeSet.empty(source.length);
    const article = await api<Article>(
      "PUT",
      path,
      { source, status, autosave: automatic },
      { "If-Match": `"${state.article.revision}"` },
    ).catch(async (error: ApiError) => {
      if (error.status !== 412 && error.code !== "slug-taken") throw error;
      const theirs = await api<Article>("GET", path);
      if (theirs.revision === state.article.revision)
        return api<Article>(
          "PUT",
          `/articles/${theirs.slug}`,
          { source, status },
          { "If-Match": `"${theirs.revision}"` },
        );
      // Our own save, whose answer was lost, is no conflict.
      if (withoutIds(theirs.source) === withoutIds(source) && theirs.status === status) return theirs;
      update({ theirs });
      throw error;
    });
    view?.dispatch({
      changes: changesBetween(source, normalise(article.source)).map(typed),
      annotations: Transaction.addToHistory.of(false),
    });
    update({ article, trouble: undefined });
    plan();
  }

  const setText = (source: string): void =>
    view?.dispatch({ changes: changesBetween(text, normalise(source), false) });
  const replace = async (source: string): Promise<void> => {
    await enqueue("draft");
    setText(source);
    await enqueue("draft");
  };

  return {
    text,
    state: () => state,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    attach(given) {
      view = given;
      const listening = new AbortController();
      addEventListener("online", () => plan(0), listening);
      addEventListener("beforeunload", (event) => state.unsaved && event.preventDefault(), listening);
      update({});
      plan();
      return () => {
        listening.abort();
        clearTimeout(timer);
        view = undefined;
        if (state.unsaved && !state.theirs) autosave();
      };
    },
    changed({ changes, state: { doc } }) {
      typed = typed.compose(changes);
      text = doc.toString();
      update({});
      plan();
    },
    save: (status = "draft") => enqueue(status),
    replace,
    async resolve(choice) {
      const { theirs, article } = state;
      if (!theirs) return;
      const both = combine(normalise(article.source), text, normalise(theirs.source));
      update({ article: theirs, theirs: undefined });
      // Whatever the choice, each text becomes a revision first.
      await replace({ both, mine: text, theirs: theirs.source }[choice]);
    },
    amend: ({ slug, access, liveRevision }) =>
      update({ article: { ...state.article, slug, access, liveRevision } }),
  };
}
