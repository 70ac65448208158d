/** Puts the article on the reading list, at the place that the reader has reached. */

import { aside, element, fill, form, problem, signInLink } from "../panels/elements.ts";
import { readerPosition } from "../panels/page-text.ts";
import { createPanel, type Panel, type Visit } from "../panels/panel.ts";
import { call, Refused } from "../panels/requests.ts";
import { around, say } from "../stage/words.ts";

let panel: Panel | undefined;

export async function open({ slug }: Visit): Promise<void> {
  panel ??= createPanel(say("Bookmark"));
  const { body, dialog } = panel;
  const path = `/api/articles/${slug}/bookmark`;
  const { anchor = "", section } = readerPosition();
  dialog.classList.add("cb-brief");
  body.ariaLive = "polite";
  fill(body, aside(say("Saving…")));
  panel.show();
  try {
    await call("PUT", path, { anchor });
    const onSubmit = () =>
      call("DELETE", path).then(() => fill(body, aside(say("The bookmark is removed."))));
    const list = element("a", { href: "/admin/reading-list" }, say("reading list"));
    fill(
      body,
      element(
        "p",
        {},
        ...around(
          section ? say("Saved to your {link}, at “{section}”.", { section }) : say("Saved to your {link}."),
          list,
        ),
      ),
      form({ submit: say("Remove bookmark"), onSubmit }),
    );
  } catch (error) {
    const anonymous = error instanceof Refused && error.status === 401;
    fill(
      body,
      anonymous
        ? aside(...around(say("{link} to keep a reading list."), signInLink(anchor && `#${anchor}`)))
        : problem(error),
    );
  }
}
