import type { Context } from "hono";
import type { ReactNode } from "react";
import { say, sayRefusal } from "../../../viewer/stage/words.ts";
import type { Refusal } from "../../base/refusal.ts";
import { inLanguage } from "../../formats/language.ts";
import { Shell, toHtml } from "../../formats/page/shell.tsx";
import type { Site } from "../site.ts";
import { pageHeaders } from "./send-page.ts";

type Host = Pick<Site, "build" | "settings" | "identity">;

/** A short page in the site's language, which `write` is called in. */
export function sendNotePage(
  site: Host,
  c: Context,
  status: number,
  write: () => { title: string; message: string; action: ReactNode },
): Response {
  const identity = site.identity.current;
  const { title, message, action } = inLanguage(identity.language, write);
  const html = toHtml(
    <Shell
      assets={site.build.assets}
      identity={identity}
      title={`${title} · ${identity.name}`}
      asksToSignIn={status === 401}
    >
      <div className="cb-message cb-title">
        <h1>{title}</h1>
        <p className="cb-lede">{message}</p>
        {action}
      </div>
    </Shell>,
    identity.language,
  );
  return new Response(html, {
    status,
    headers: { ...pageHeaders(site.settings, c), "Cache-Control": "no-store" },
  });
}

/** A refusal as a page, for someone who followed a link. */
export function sendMessagePage(site: Host, c: Context, { status, message }: Refusal): Response {
  return sendNotePage(site, c, status, () => {
    const titles: Record<number, string> = {
      401: say("Sign in to read this"),
      403: say("Not allowed"),
      404: say("Nothing here"),
    };
    const action = (
      <p>
        {status === 401 ? (
          <a href={`/admin/sign-in?next=${encodeURIComponent(c.req.path)}`}>{say("Sign in")}</a>
        ) : (
          <a href="/">{say("All articles")}</a>
        )}
      </p>
    );
    return {
      title: titles[status] ?? say("Something went wrong"),
      message: sayRefusal(status, message),
      action,
    };
  });
}
