/** The discussion panel: reactions, a form, and the threads. */

import type { Comment, CommentList, Community } from "../../schemas/community.ts";
import { aside, button, element, fill, problem, signInLink } from "../panels/elements.ts";
import { createFinder, highlight } from "../panels/page-text.ts";
import { createPanel, type Panel, type Visit } from "../panels/panel.ts";
import { call } from "../panels/requests.ts";
import { around, say } from "../stage/words.ts";
import { commentView, type Discussion } from "./comment.ts";
import { type Composer, createComposer } from "./composer.ts";
import { ownData } from "./own-data.ts";
import { reactionBar } from "./reaction-bar.ts";

/** Deeper replies are not indented further. */
const deepest = 3;

let panel: Panel | undefined;
let composer: Composer | undefined;

export async function open(visit: Visit): Promise<void> {
  panel ??= createDiscussionPanel();
  const { body } = panel;
  panel.show();
  // Loading again would lose what has been typed.
  if (![...body.querySelectorAll("textarea")].some(({ value }) => value)) {
    fill(body, Object.assign(aside(say("Loading…")), { role: "status" }));
    await load(body, visit.slug).catch((error) =>
      fill(
        body,
        problem(error),
        button(say("Try again"), () => open(visit)),
      ),
    );
  }
  composer?.select(visit.selection);
}

function createDiscussionPanel(): Panel {
  const made = createPanel(say("Discussion"), () => {
    highlight("cb-discussed", []);
    highlight("cb-shown", []);
  });
  document.addEventListener("selectionchange", () => {
    const selection = getSelection();
    if (made.dialog.open && selection?.type === "Range") composer?.select(selection.getRangeAt(0));
  });
  return made;
}

async function load(body: HTMLElement, slug: string): Promise<void> {
  const [{ me, reactions, widgets }, first] = await Promise.all([
    call<Community>("GET", `/api/articles/${slug}/community`),
    call<CommentList>("GET", `/api/articles/${slug}/comments`),
  ]);
  const threads = element("ol", { className: "cb-threads", ariaLabel: say("Comments") });
  const empty = aside(say("No comments yet."));
  const foot = element("div");
  const shown = new Map<
    string,
    { item: HTMLElement; view: HTMLElement; replies?: HTMLElement; depth: number }
  >();
  const find = createFinder();
  const discussed: (Range | undefined)[] = [];

  const add = (comment: Comment): HTMLElement => {
    const known = shown.get(comment.id);
    if (known) return known.view;
    const parent = shown.get(comment.parent ?? "");
    const depth = parent ? parent.depth + 1 : 0;
    const view = commentView(discussion, comment);
    const item = element("li", {}, view);
    if (parent)
      parent.replies ??= parent.item.appendChild(
        element("ol", { className: depth > deepest ? "" : "cb-replies" }),
      );
    (parent?.replies ?? threads).append(item);
    shown.set(comment.id, { item, view, depth });
    empty.remove();
    const { quote, prefix, suffix } = comment.place ?? {};
    if (quote) {
      discussed.push(find({ quote, prefix, suffix }));
      highlight("cb-discussed", discussed);
    }
    return view;
  };
  const discussion: Discussion = { slug, me, add };
  const addPage = ({ comments, more }: CommentList): void => {
    comments.forEach(add);
    const next = button(
      say("Show more"),
      () => call<CommentList>("GET", more).then(addPage, (error) => fill(foot, problem(error), next)),
      "",
    );
    fill(foot, more && next);
  };

  composer = me && !me.banned ? createComposer(discussion, widgets) : undefined;
  fill(
    body,
    reactionBar({ slug, reactions, allowed: Boolean(composer) }),
    composer?.view ??
      (me
        ? aside(say("A moderator has banned you from taking part."))
        : aside(...around(say("{link} to react or comment."), signInLink("#cb-discuss")))),
    empty,
    threads,
    foot,
    ownData(Boolean(me)),
  );
  addPage(first);
  shown.get(location.hash.replace("#cb-discuss-", ""))?.view.focus();
}
