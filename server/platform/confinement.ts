/** Chromium for running packs on the server: with no network, and with only what it is handed. */
import { promisify } from "node:util";
import { brotliDecompress, gunzip } from "node:zlib";
import type { Browser, BrowserContextOptions, Page, Route } from "playwright";
import { launchChromium } from "./chromium.ts";

/** Undefined for what is out of reach. It is given no header, so no credentials can pass. */
export type Answer = (url: string, isDocument: boolean) => Promise<Response | undefined>;

/** Requests are answered from inside this process. Whatever slips past that finds no network. */
const noNetwork = [
  "--host-resolver-rules=MAP * ~NOTFOUND",
  "--no-proxy-server",
  "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
  "--webrtc-ip-handling-policy=disable_non_proxied_udp",
];

/** With `apart`, each pack gets a process, so that one which hangs takes no other with it. */
export function launchConfined(chromium: string, apart: boolean): Promise<Browser> {
  return launchChromium(
    chromium,
    apart ? [...noNetwork, "--enable-features=IsolateSandboxedIframes:grouping/per-document"] : noNetwork,
  );
}

export async function openConfined(
  browser: Browser,
  answer: Answer,
  options: BrowserContextOptions,
): Promise<Page> {
  const context = await browser.newContext({
    colorScheme: "light",
    reducedMotion: "reduce",
    acceptDownloads: false,
    ...options,
  });
  // A request can outlast its frame, and then there is nobody to answer.
  await context.route("**/*", (route) => pass(route, answer).catch(() => undefined));
  return context.newPage();
}

async function pass(route: Route, answer: Answer): Promise<void> {
  const request = route.request();
  const response =
    ["GET", "HEAD"].includes(request.method()) &&
    (await answer(request.url(), request.isNavigationRequest()));
  if (!response) return route.abort("blockedbyclient");
  // What is handed to the browser this way is not decoded by it.
  const {
    "content-encoding": encoding,
    "content-length": _,
    ...headers
  } = Object.fromEntries(response.headers);
  const sent = Buffer.from(await response.arrayBuffer());
  const inflate = encoding === "br" ? promisify(brotliDecompress) : promisify(gunzip);
  const body = encoding ? await inflate(sent, { maxOutputLength: 2 ** 27 }) : sent;
  return route.fulfill({ status: response.status, headers, body });
}

export function within<Result>(seconds: number, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(reject, seconds * 1000, new Error(`It took more than ${seconds} seconds.`));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
