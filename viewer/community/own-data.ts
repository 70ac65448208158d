import { aside, element, fill, form } from "../panels/elements.ts";
import { call } from "../panels/requests.ts";
import { say } from "../stage/words.ts";
import { forgetLocally } from "./forget-locally.ts";

/** Export and erasure for a reader with no account. The others have theirs on the account page. */
export function ownData(signedIn: boolean): HTMLElement {
  const link = (href: string, label: string) => element("a", { href }, label);
  if (signedIn)
    return element(
      "footer",
      { className: "cb-actions" },
      link("/admin/reading-list", say("Reading list")),
      link("/admin/requests", say("Feature requests")),
      link("/admin/account", say("Your data")),
    );
  const erase = async (): Promise<void> => {
    forgetLocally();
    await call("DELETE", "/api/reader/data");
    fill(erasure, Object.assign(aside(say("Erased.")), { role: "status" }));
  };
  const erasure = form({ submit: say("Erase my data"), onSubmit: erase });
  const explanation = aside(
    say(
      "This site may record what you read and answer, under a random name kept in a cookie. It records nothing if your browser sends Global Privacy Control.",
    ),
    " ",
    link("/api/reader/data", say("Download my data")),
  );
  return element(
    "footer",
    {},
    element("details", {}, element("summary", {}, say("Your data")), explanation, erasure),
  );
}
