import { setTimeout as pause } from "node:timers/promises";
import semver from "semver";
import type { Pack, UploadResult } from "../../schemas/packs.ts";
import type { Health, Trial } from "../../schemas/trials.ts";
import { warning } from "../base/diagnostics.ts";
import type { Client } from "./client.ts";
import { Failure } from "./failure.ts";
import type { PackOptions } from "./options.ts";
import { inSize, printDiagnostics, withProgress } from "./output.ts";

const mostTrialSeconds = 120;

export async function publishPack(
  client: Client,
  path: string,
  options: PackOptions & { wait: boolean },
): Promise<void> {
  const { placeIn, zipPack } = await import("./local-pack.ts");
  const {
    zip,
    given: { label, ...given },
  } = await zipPack(path, options);
  const body = new Blob([new Uint8Array(zip)], { type: label && `text/${label.split(".").at(-1)}` });
  const send = (version = ""): Promise<Response> =>
    withProgress(`Uploading ${path}`, (report) =>
      client.request("POST", `/api/packs?${new URLSearchParams({ ...given, version })}`, body, (sent) =>
        report(`${inSize(sent)} of ${inSize(zip.length)}`),
      ),
    );
  // A lone file has nowhere to keep its version, so a changed one gets the next.
  const highest =
    label && !options.version && !/\d\.\d+\.\d/.test(label) && (await highestVersion(client, given.name));
  const response = await send(highest || given.version)
    .catch((cause) =>
      highest && cause.kind === "conflict" ? send(semver.inc(highest, "patch") ?? "") : Promise.reject(cause),
    )
    .catch((cause) => {
      throw cause instanceof Failure
        ? new Failure(cause.kind, cause.message, placeIn(path, cause.diagnostics))
        : cause;
    });

  const { name, version, warnings, libraries = [], articles = [] }: UploadResult = await response.json();
  const isNew = response.status === 201;
  printDiagnostics(placeIn(path, warnings));
  console.log(
    isNew
      ? `Published ${name} ${version}: ${client.url}/admin/packs/${name}`
      : `${name} ${version} is already there, with these same files.`,
  );
  if (libraries.length > 0)
    console.log(`Libraries: ${libraries.map((one) => `${one.name} ${one.version}`).join(", ")}`);
  console.log(
    articles.length > 0
      ? `These articles now show it: ${articles.map(({ slug }) => slug).join(", ")}`
      : `Place it in an article with <Visual id="${name}" />`,
  );

  const trial =
    isNew &&
    options.wait &&
    (await withProgress("Trying it", () =>
      awaitTrial(client, `/api/packs/${name}/versions/${version}/health`),
    ));
  if (!trial || trial.state === "skipped") return;
  printDiagnostics(trial.problems.map((message) => warning("pack-error", message, { file: path })));
  const outcomes = {
    ran: "It ran in its trial.",
    failed: `It failed in its trial, so readers get no picture. Mend it, or withdraw it at ${client.url}/admin/packs/${name}/${version}`,
    waiting: "Its trial is still waiting. Its page in the dashboard will show the result.",
  };
  console.log(outcomes[trial.state]);
}

async function highestVersion(client: Client, name = ""): Promise<string | undefined> {
  const response = await client
    .request("GET", `/api/packs/${encodeURIComponent(name)}`)
    .catch(() => undefined);
  const pack: Pack | undefined = await response?.json();
  return pack?.versions[0]?.version;
}

/** An older site has no trials. */
async function awaitTrial(client: Client, path: string): Promise<Trial | null | undefined> {
  for (const until = Date.now() + mostTrialSeconds * 1000; ; await pause(400)) {
    const health: Health | undefined = await (
      await client.request("GET", path).catch(() => undefined)
    )?.json();
    if (health?.trial?.state !== "waiting" || Date.now() > until) return health?.trial;
  }
}
