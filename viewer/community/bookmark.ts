/** Puts the article on the reading list, at the place that the reader has reached. */
import { aside, element, fill, form, problem, signInLink } from "../panels/elements.ts";
import { readerPosition } from "../panels/page-text.ts";
import { createPanel, type Panel, type Visit } from "../panels/panel.ts";
import { call, Refused } from "../panels/requests.ts";

let panel: Panel | undefined;

export async function open({ slug }: Visit): Promise<void> {
  panel ??= createPanel("Bookmark");
  const { body, dialog } = panel;
  const path = `/api/articles/${slug}/bookmark`;
  const { anchor = "", section } = readerPosition();
  dialog.classList.add("cb-brief");
  body.ariaLive = "polite";
  fill(body, aside("Saving…"));
  panel.show();
  try {
    await call("PUT", path, { anchor });
    const onSubmit = () => call("DELETE", path).then(() => fill(body, aside("The bookmark is removed.")));
    const list = element("a", { href: "/admin/reading-list" }, "reading list");
    fill(
      body,
      element("p", {}, "Saved to your ", list, section ? `, at “${section}”.` : "."),
      form({ submit: "Remove bookmark", onSubmit }),
    );
  } catch (error) {
    const anonymous = error instanceof Refused && error.status === 401;
    fill(
      body,
      anonymous ? aside(signInLink(anchor && `#${anchor}`), " to keep a reading list.") : problem(error),
    );
  }
}
