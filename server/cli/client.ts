/** Talks to a site's API, and turns each way of failing into words and an exit code. */
import { refusalSchema } from "../../schemas/diagnostic.ts";
import { Failure } from "./failure.ts";
import type { SiteOptions } from "./options.ts";

export interface Client {
  url: string;
  /** Resolves only for a success. A plain object is sent as JSON. */
  request(
    method: string,
    path: string,
    body?: Blob | object,
    onSent?: (bytes: number) => void,
  ): Promise<Response>;
}

const tokenHelp = "Make one under Account in the dashboard, and give it as CUEBOOK_TOKEN or --token.";

export function createClient(options: SiteOptions): Client {
  const given = options.url || `http://127.0.0.1:${process.env.PORT || 3000}`;
  if (!/^https?:\/\//.test(given) || !URL.canParse(given))
    throw new Failure(
      "usage",
      `"${given}" is not a site's address. Give one such as https://articles.example.com.`,
    );
  const url = new URL(given).origin;
  const token = (options.token || process.env.CUEBOOK_ADMIN_TOKEN)?.trim();
  if (token && !/^[!-~]+$/.test(token))
    throw new Failure("usage", `The token has a space or a character that tokens never have. ${tokenHelp}`);

  return {
    url,
    async request(method, path, body, onSent) {
      const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
      if (body instanceof Blob && body.type) headers.set("Content-Type", body.type);
      if (body instanceof Blob) headers.set("Content-Length", String(body.size));
      else if (body) headers.set("Content-Type", "application/json");
      const init = {
        method,
        headers,
        body: body instanceof Blob ? counting(body, onSent) : JSON.stringify(body),
        duplex: "half",
        redirect: "manual" as const,
      };
      const response = await fetch(url + path, init).catch(({ cause }) => {
        throw new Failure(
          "unreachable",
          `Cannot reach ${url} (${cause?.code ?? cause?.message}). Start it with \`cuebook serve\`, or name another site with --url.`,
        );
      });
      // An article's old slug redirects to its new one.
      const moved = response.headers.get("Location");
      if (method === "GET" && moved && /^\/[^/]/.test(moved) && moved !== path)
        return this.request(method, moved);
      if (response.ok) return response;
      throw await describeRefusal(url, response, Boolean(token));
    },
  };
}

function counting(body: Blob, onSent?: (bytes: number) => void): ReadableStream {
  const step = 256 * 1024;
  let sent = 0;
  return new ReadableStream({
    async pull(controller) {
      if (sent >= body.size) return controller.close();
      controller.enqueue(new Uint8Array(await body.slice(sent, sent + step).arrayBuffer()));
      sent = Math.min(body.size, sent + step);
      onSent?.(sent);
    },
  });
}

async function describeRefusal(url: string, response: Response, hasToken: boolean): Promise<Failure> {
  const { status, headers } = response;
  const refusal = refusalSchema.safeParse(await response.json().catch(() => undefined)).data;
  if (!refusal) {
    const cure = headers.has("Location")
      ? `It redirects to ${headers.get("Location")}; give that site as --url.`
      : "Check --url, and any proxy in front of the site.";
    return new Failure("unreachable", `${url} answered ${status}, and not as Cuebook does. ${cure}`);
  }
  if (status === 401)
    return new Failure(
      "unreachable",
      `${url} ${hasToken ? "does not know this token" : "needs an API token"}. ${tokenHelp}`,
    );
  const kind =
    status === 409 || status === 412
      ? "conflict"
      : status === 403 || status === 429 || status >= 500
        ? "unreachable"
        : "invalid";
  // The message would repeat the first of the diagnostics.
  return new Failure(
    kind,
    refusal.error.message.replace(/(?<=has (?:a|[\d,]+) problems?)(?::|\. The first:).*/s, "."),
    refusal.diagnostics,
  );
}
