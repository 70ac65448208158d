/** Keeps the text in the editor saved: on the server when it can be, and in this browser until then. Others' saves are merged in. */
import { ChangeSet, Text, Transaction } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Article, RevisionSummary, SaveArticle } from "../../../schemas/articles.ts";
import { type ApiError, api } from "../parts/api.ts";
import { changesBetween, distance, meetings, normalise, withoutIds } from "./changes.ts";
import type { LocalDrafts } from "./local-draft.ts";

export interface DraftState {
  /** The revision that the text is written on top of. */
  article: Article;
  unsaved: boolean;
  /** Why the last autosave failed. It is tried again. */
  trouble?: Error;
  /** Where someone else's edit last met this author's. The words of both were kept. */
  clash?: { lines: number[]; revision: number };
}

export interface Draft {
  text(): string;
  state(): DraftState;
  subscribe(listener: () => void): () => void;
  /** Starts saving what the view holds. Returns the way to stop. */
  attach(view: Pick<EditorView, "dispatch">): () => void;
  changed(changes: ChangeSet): void;
  save(): Promise<void>;
  /** Merges in whatever others have saved. */
  catchUp(): Promise<void>;
  /** Refuses if the text is no longer the one that the author has seen. */
  publish(seen: string, publishAt?: string): Promise<void>;
  /** Saves the present text as a revision, and then replaces it. */
  replace(source: string): Promise<void>;
  /** Takes a change that made no revision, such as one of slug or access. */
  amend(article: Article): void;
}

/** A text that the server may hold, and what has been typed since. */
interface Base {
  source: string;
  typed: ChangeSet;
}

const pauseMilliseconds = 1200;
const longestMilliseconds = 10_000;

/** `writer` is the name that this author's revisions are saved under. */
export function createDraft(
  opened: Article,
  writer: string,
  local: LocalDrafts,
  request: typeof api = api,
): Draft {
  const left =
    local.found && withoutIds(local.found.source) !== withoutIds(opened.source) ? local.found : undefined;
  let text = left?.source ?? normalise(opened.source);
  let doc = Text.of(text.split("\n"));
  const baseOf = (source: string, index: number): Base => ({
    source,
    typed: left?.typed ? ChangeSet.fromJSON(left.typed[index]) : changesBetween(source, text),
  });
  /** The last text known to be on the server, and then any that was sent and not answered. */
  let bases = (left ? [left.base, ...(left.sent ?? [])] : [text]).map(normalise).map(baseOf) as [
    Base,
    ...Base[],
  ];
  const isInDoubt = bases.length > 1;
  let state: DraftState = {
    article: { ...opened, ...(isInDoubt && { revision: left?.revision ?? 0 }) },
    unsaved: false,
  };
  let view: Pick<EditorView, "dispatch"> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let waitingSince: number | undefined;
  let queue: Promise<unknown> = Promise.resolve();
  const listeners = new Set<() => void>();

  const update = (change: Partial<DraftState>): void => {
    const [base = "", ...sent] = bases.map(({ source }) => source);
    state = { ...state, ...change, unsaved: text !== base || sent.length > 0 };
    if (state.unsaved)
      local.keep({
        source: text,
        base,
        sent,
        revision: state.article.revision,
        typed: bases.map(({ typed }) => typed.toJSON()),
      });
    else local.forget();
    for (const listener of listeners) listener();
  };
  const plan = (delay = pauseMilliseconds): void => {
    clearTimeout(timer);
    if (!view || !state.unsaved) return;
    waitingSince ??= Date.now();
    timer = setTimeout(autosave, Math.min(delay, waitingSince + longestMilliseconds - Date.now()));
  };
  const enqueue = (act: () => Promise<void>): Promise<void> => {
    const acting = queue.then(act);
    queue = acting.catch(() => undefined);
    return acting;
  };
  const autosave = (): Promise<void> =>
    enqueue(() => send({ status: "draft", autosave: true })).catch((trouble: Error) => {
      update({ trouble });
      plan(3000);
    });
  const changed = (changes: ChangeSet): void => {
    for (const base of bases) base.typed = base.typed.compose(changes);
    doc = changes.apply(doc);
    text = doc.toString();
    update({});
    plan();
  };

  /** The three-way merge: what the server added to `base` goes into the text, round what was typed. */
  function moveOnto(article: Article, base: Base, isOwn = false): void {
    const [source, mine] = [normalise(article.source), base.typed];
    const theirs = changesBetween(base.source, source);
    const changes = theirs.map(mine);
    if (view) view.dispatch({ changes, annotations: Transaction.addToHistory.of(false) });
    else changed(changes);
    bases = [{ source, typed: mine.map(theirs, true) }];
    const met = isOwn || withoutIds(source) === withoutIds(base.source) ? [] : meetings(mine, theirs);
    const lines = [...new Set(met.map((at) => doc.lineAt(changes.mapPos(mine.mapPos(at))).number))];
    const clash = lines.length > 0 ? { lines, revision: article.revision } : state.clash;
    update({ article, clash, trouble: undefined });
    plan();
  }

  /** The text that the server's has grown from. A save that had no answer, if it arrived, became the next revision. */
  async function findBase(newest: Article): Promise<Base> {
    if (bases.length === 1) return bases[0];
    const [path, next] = [`/articles/${newest.slug}/revisions`, state.article.revision + 1];
    const { revisions } = await request<{ revisions: RevisionSummary[] }>("GET", `${path}?limit=100`);
    if (!revisions.some(({ revision, savedBy }) => revision >= next && savedBy === writer)) return bases[0];
    if (revisions.some(({ revision }) => revision === next)) {
      const saved = withoutIds((await request<Article>("GET", `${path}/${next}`)).source);
      return bases.findLast(({ source }) => withoutIds(source) === saved) ?? bases[0];
    }
    // It was thinned out, as by this author's other tab. The nearest text is the likeliest.
    const far = bases.map(({ source }) => distance(withoutIds(source), withoutIds(newest.source)));
    return bases[far.indexOf(Math.min(...far))] ?? bases[0];
  }

  async function catchUp(): Promise<void> {
    const article = await request<Article>("GET", `/articles/${state.article.slug}`);
    if (article.revision === state.article.revision) update({ article });
    else moveOnto(article, await findBase(article));
  }

  async function send(how: Omit<SaveArticle, "source">, seen?: string, tries = 4): Promise<void> {
    waitingSince = undefined;
    // First find out what became of a save that had no answer. It may even be on its way still.
    if (bases.length > 1) await catchUp();
    if (seen === undefined && !state.unsaved) return;
    if (seen !== undefined && withoutIds(seen) !== withoutIds(text))
      throw new Error(
        "Someone has changed the article since you looked. Read the changes again, and then publish.",
      );
    const sent = { source: text, typed: ChangeSet.empty(text.length) };
    bases = [bases[0], ...bases.slice(1).slice(-1), sent];
    update({});
    try {
      const { slug, revision } = state.article;
      moveOnto(
        await request(
          "PUT",
          `/articles/${slug}`,
          { source: sent.source, ...how },
          { "If-Match": `"${revision}"` },
        ),
        sent,
        true,
      );
    } catch (error) {
      const { status, code } = error as ApiError;
      if (status >= 400 && status < 500) bases.pop();
      update({});
      if (tries === 1 || (status !== 412 && code !== "slug-taken")) throw error;
      await catchUp();
      await send(how, seen, tries - 1);
    }
  }

  const save = (): Promise<void> => enqueue(() => send({ status: "draft" }));
  if (isInDoubt) enqueue(catchUp).catch((trouble: Error) => update({ trouble }));
  else if (left) moveOnto(opened, bases[0]);
  return {
    text: () => text,
    state: () => state,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    attach(given) {
      view = given;
      update({});
      plan();
      return () => {
        clearTimeout(timer);
        view = undefined;
        if (state.unsaved) autosave();
      };
    },
    changed,
    save,
    catchUp: () => enqueue(catchUp),
    publish: (seen, publishAt) => enqueue(() => send({ status: "published", publishAt }, seen)),
    async replace(source) {
      await save();
      view?.dispatch({ changes: changesBetween(text, normalise(source)) });
      await save();
    },
    amend: ({ source: _, revision: __, ...rest }) =>
      update({ article: { ...rest, source: state.article.source, revision: state.article.revision } }),
  };
}
