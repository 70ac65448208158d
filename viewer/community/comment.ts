/** One comment, with what its reader may do to it. */
import type { Comment, Community, Place } from "../../schemas/community.ts";
import { aside, button, type Child, element, fill, form } from "../panels/elements.ts";
import { reveal } from "../panels/page-text.ts";
import { call } from "../panels/requests.ts";
import { reactionBar } from "./reaction-bar.ts";

export interface Discussion {
  slug: string;
  me: Community["me"];
  add(comment: Comment): HTMLElement;
}

export function textBox(label: string, value = ""): HTMLTextAreaElement {
  return element("textarea", {
    ariaLabel: label,
    placeholder: label,
    value,
    required: true,
    maxLength: 5000,
    rows: 3,
    dir: "auto",
  });
}

function placeView(place: Place): Child[] {
  const { kind, state, was, anchor = "" } = place;
  if (state === "gone")
    return [
      element("blockquote", { className: "cb-place" }, was),
      aside(`This ${kind} is no longer in the article.`),
    ];
  const onclick = (event: Event): void => {
    event.preventDefault();
    reveal(place);
  };
  return [
    element(
      "a",
      { className: "cb-place", href: `#${encodeURIComponent(anchor)}`, onclick },
      place.quote ?? was,
    ),
    state === "reworded" && aside(`Reworded since. It said: “${was}”`),
  ];
}

export function commentView(discussion: Discussion, comment: Comment): HTMLElement {
  const { slug, me } = discussion;
  const { id } = comment;
  const view = element("div", { className: "cb-comment", id: `cb-discuss-${id}`, tabIndex: -1 });
  const tray = element("div");
  const settle = (change: Partial<Comment> = {}, note?: string): void => {
    Object.assign(comment, change);
    draw();
    fill(tray, note && Object.assign(aside(note), { role: "status" }));
    view.focus();
  };
  const offer = (submit: string, onSubmit: () => Promise<unknown>, field: HTMLElement): void => {
    fill(tray, form({ submit, onSubmit, onCancel: () => settle() }, field));
    tray.querySelector<HTMLElement>("textarea, input, button")?.focus();
  };

  const reply = (): void => {
    const box = textBox("Your reply");
    const post = async (): Promise<void> => {
      const made = await call<Comment>("POST", `/api/articles/${slug}/comments`, {
        body: box.value,
        parent: id,
      });
      settle();
      discussion.add(made).focus();
    };
    offer("Post reply", post, box);
  };
  const edit = (): void => {
    const box = textBox("Edit your comment", comment.body);
    offer(
      "Save",
      async () => settle(await call<Partial<Comment>>("PUT", `/api/comments/${id}`, { body: box.value })),
      box,
    );
  };
  const remove = (): void => {
    const erase = () =>
      call("DELETE", `/api/comments/${id}`).then(() => settle({ state: "deleted", writer: null, html: "" }));
    offer("Delete for good", erase, aside("Replies to it will stay."));
  };
  const report = (): void => {
    const label = "What is wrong with it?";
    const box = element("input", { ariaLabel: label, placeholder: label, maxLength: 300 });
    const flag = () =>
      call("POST", `/api/posts/${id}/flags`, { reason: box.value }).then(() =>
        settle({}, "Reported. A moderator will look at it."),
      );
    offer("Send report", flag, box);
  };
  const moderate = (hidden: boolean): void => {
    const set = () =>
      call("PUT", `/api/moderation/posts/${id}`, { hidden }).then(() =>
        settle({ state: hidden ? "hidden" : "shown" }),
      );
    offer(hidden ? "Hide from readers" : "Show to readers", set, aside("This closes any reports of it."));
  };

  function draw(): void {
    const { state, writer, mine, html, createdAt, editedAt, place, reactions } = comment;
    const active = Boolean(me && !me.banned && state === "shown");
    const day = new Date(createdAt).toLocaleDateString(undefined, { dateStyle: "medium" });
    const actions = [
      state === "shown" && reactionBar({ slug, reactions, allowed: active, comment: id }),
      active && button("Reply", reply),
      active && mine && button("Edit", edit),
      mine && button("Delete", remove),
      active && !mine && button("Report", report),
      me?.moderator && button(state === "hidden" ? "Unhide" : "Hide", () => moderate(state !== "hidden")),
    ];
    fill(
      view,
      ...(place ? placeView(place) : []),
      writer &&
        aside(
          element("b", { dir: "auto" }, writer),
          " ",
          element("time", { dateTime: createdAt }, day),
          editedAt && " · edited",
        ),
      state !== "shown" &&
        aside(element("i", {}, state === "hidden" ? "Hidden by a moderator." : "Deleted by its writer.")),
      // The server made this from Markdown, with no HTML of the writer's.
      html && element("div", { className: "cb-words", innerHTML: html, dir: "auto" }),
      state !== "deleted" && element("div", { className: "cb-actions" }, ...actions),
      tray,
    );
  }
  draw();
  return view;
}
