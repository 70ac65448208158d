/** One comment, with what its reader may do to it. */

import type { Comment, Community, Place } from "../../schemas/community.ts";
import { aside, button, type Child, element, fill, form } from "../panels/elements.ts";
import { reveal } from "../panels/page-text.ts";
import { call } from "../panels/requests.ts";
import { say } from "../stage/words.ts";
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
      aside(
        kind === "widget"
          ? say("This widget is no longer in the article.")
          : say("This passage is no longer in the article."),
      ),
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
    state === "reworded" && aside(say("Reworded since. It said: “{was}”", { was })),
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
    const box = textBox(say("Your reply"));
    const post = async (): Promise<void> => {
      const made = await call<Comment>("POST", `/api/articles/${slug}/comments`, {
        body: box.value,
        parent: id,
      });
      settle();
      discussion.add(made).focus();
    };
    offer(say("Post reply"), post, box);
  };
  const edit = (): void => {
    const box = textBox(say("Edit your comment"), comment.body);
    offer(
      say("Save"),
      async () => settle(await call<Partial<Comment>>("PUT", `/api/comments/${id}`, { body: box.value })),
      box,
    );
  };
  const remove = (): void => {
    const erase = () =>
      call("DELETE", `/api/comments/${id}`).then(() => settle({ state: "deleted", writer: null, html: "" }));
    offer(say("Delete for good"), erase, aside(say("Replies to it will stay.")));
  };
  const report = (): void => {
    const label = say("What is wrong with it?");
    const box = element("input", { ariaLabel: label, placeholder: label, maxLength: 300 });
    const flag = () =>
      call("POST", `/api/posts/${id}/flags`, { reason: box.value }).then(() =>
        settle({}, say("Reported. A moderator will look at it.")),
      );
    offer(say("Send report"), flag, box);
  };
  const moderate = (hidden: boolean): void => {
    const set = () =>
      call("PUT", `/api/moderation/posts/${id}`, { hidden }).then(() =>
        settle({ state: hidden ? "hidden" : "shown" }),
      );
    offer(
      hidden ? say("Hide from readers") : say("Show to readers"),
      set,
      aside(say("This closes any reports of it.")),
    );
  };

  function draw(): void {
    const { state, writer, staff, mine, html, createdAt, editedAt, place, reactions } = comment;
    const active = Boolean(me && !me.banned && state === "shown");
    const { lang } = document.documentElement;
    const day = new Date(createdAt).toLocaleDateString(lang === "en" ? undefined : lang, {
      dateStyle: "medium",
    });
    const actions = [
      state === "shown" && reactionBar({ slug, reactions, allowed: active, comment: id }),
      active && button(say("Reply"), reply),
      active && mine && button(say("Edit"), edit),
      mine && button(say("Delete"), remove),
      active && !mine && button(say("Report"), report),
      me?.moderator &&
        button(state === "hidden" ? say("Unhide") : say("Hide"), () => moderate(state !== "hidden")),
    ];
    fill(
      view,
      ...(place ? placeView(place) : []),
      writer &&
        aside(
          // Before the name, where nothing that a reader types can stand.
          staff && element("span", { className: "cb-staff" }, say("Staff")),
          element("b", { dir: "auto" }, writer),
          " ",
          element("time", { dateTime: createdAt }, day),
          editedAt && ` · ${say("edited")}`,
        ),
      state !== "shown" &&
        aside(
          element(
            "i",
            {},
            state === "hidden" ? say("Hidden by a moderator.") : say("Deleted by its writer."),
          ),
        ),
      // The server made this from Markdown, with no HTML of the writer's.
      html && element("div", { className: "cb-words", innerHTML: html, dir: "auto" }),
      state !== "deleted" && element("div", { className: "cb-actions" }, ...actions),
      tray,
    );
  }
  draw();
  return view;
}
