/** The two who can mark a question: this page, when it has the key, and the server. */
import type { Marked } from "../../../schemas/answers.ts";
import { digest } from "../../components/scope.ts";
import { call, Refused } from "../../panels/requests.ts";
import { uuid } from "../../stage/ids.ts";
import { faultOf, mark } from "../../stage/questions/mark.ts";
import type { Answer, Asked, Key, Standing } from "../../stage/questions/question.ts";
import type { Scope } from "../reactive/scope.ts";

/** `notes` is the feedback that the page did not have. */
export type Outcome = Standing & Partial<Pick<Marked, "notes">>;

export interface Marker {
  check(answer: Answer): Promise<Outcome>;
  /** Ends a question that has no last try. */
  giveUp?(): Outcome | undefined;
}

/** Hears where the reader stood before this page, and of what they do in another tab or device. */
type Restore = (outcome: Outcome | undefined) => void;

export function markHere(
  id: string,
  asked: Asked,
  key: Key,
  { page: { memory }, signal }: Scope,
  restore: Restore,
): Marker {
  const locale = document.documentElement.lang || "en";
  const version = digest(key);
  const recall = (): Standing | undefined => {
    const { answer, tries, gaveUp, key: was } = Object(memory.get(id));
    const isAnswer = Array.isArray(answer) && answer.every((part) => typeof part === "string");
    if (was !== version || !isAnswer || faultOf(asked, answer, locale)) return undefined;
    const standing = mark(asked, key, answer, Number(tries) || 1, locale);
    return { ...standing, done: standing.done || gaveUp === true };
  };
  signal.addEventListener(
    "abort",
    memory.listen((name) => name === id && restore(recall())),
  );
  restore(recall());
  return {
    async check(answer) {
      const tries = (recall()?.tries ?? 0) + 1;
      memory.set(id, { answer, tries, key: version });
      memory.flush();
      return mark(asked, key, answer, tries, locale);
    },
    giveUp() {
      memory.set(id, { ...Object(memory.get(id)), gaveUp: true });
      return recall();
    },
  };
}

let standings: Promise<Record<string, Marked>> | undefined;

export function markOnServer(widget: string, restore: Restore): Marker {
  const path = `/api/articles/${document.querySelector<HTMLElement>("article[data-slug]")?.dataset.slug}/answers`;
  const load = async () => (await call<{ answers: Record<string, Marked> }>("GET", path)).answers;
  standings ??= load().catch(() => ({}));
  const restored = standings.then((all) => all[widget] && restore(all[widget]));
  let unconfirmed: { id: string; answer: Answer } | undefined;
  return {
    async check(answer) {
      // The first request gives an anonymous reader the cookie that their tries are counted under.
      await restored;
      // It may have arrived though its reply did not, so the same answer goes again under the same ID.
      const sending =
        String(unconfirmed?.answer) === String(answer) && unconfirmed ? unconfirmed : { id: uuid(), answer };
      unconfirmed = sending;
      const marked = await call<Marked>("POST", path, { ...sending, widget }).catch(async (error) => {
        // The tries may have been used in another tab.
        const known = error instanceof Refused && error.status === 409 ? (await load())[widget] : undefined;
        if (known?.done) return known;
        throw error;
      });
      unconfirmed = undefined;
      return marked;
    },
  };
}
