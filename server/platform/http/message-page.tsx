import type { Context } from "hono";
import type { Refusal } from "../../base/refusal.ts";
import { Shell, toHtml } from "../../formats/page/shell.tsx";
import type { Site } from "../site.ts";
import { pageHeaders } from "./send-page.ts";

const titles: Record<number, string> = {
  401: "Sign in to read this",
  403: "Not allowed",
  404: "Nothing here",
};

/** A refusal as a page, for someone who followed a link. */
export function sendMessagePage(
  site: Pick<Site, "build" | "settings">,
  c: Context,
  { status, message }: Refusal,
): Response {
  const title = titles[status] ?? "Something went wrong";
  const html = toHtml(
    <Shell assets={site.build.assets} title={`${title} · Cuebook`}>
      <div className="cb-message cb-title">
        <h1>{title}</h1>
        <p className="cb-lede">{message}</p>
        <p>
          {status === 401 ? (
            <a href={`/admin/sign-in?next=${encodeURIComponent(c.req.path)}`}>Sign in</a>
          ) : (
            <a href="/">All articles</a>
          )}
        </p>
      </div>
    </Shell>,
  );
  return new Response(html, {
    status,
    headers: { ...pageHeaders(site.settings, c), "Cache-Control": "no-store" },
  });
}
