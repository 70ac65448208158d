/** An upload is tried first, and goes live only when its developer has seen the result. */

import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import type { Pack, UploadResult } from "../../../schemas/packs.ts";
import type { Rehearsal } from "../../../schemas/trials.ts";
import { type ApiError, api, upload } from "../parts/api.ts";
import { Diagnostics, Problem } from "../parts/diagnostics.tsx";
import { Field, Form, useAction } from "../parts/form.tsx";
import { type Chosen, fromDrop, fromList, toUpload } from "../parts/gather.ts";
import { isCodeFile, nameOf, typed } from "../parts/packs/code-files.ts";
import { TrialOutcome } from "../parts/packs/trial.tsx";

interface Attempt {
  file: File;
  /** The name and version of one that has no manifest. */
  given?: Record<string, string>;
}

async function propose(name: string): Promise<Record<string, string>> {
  const pack = await api<Pack>("GET", `/packs/${name}`).catch(() => undefined);
  const version = pack?.versions[0]?.version.replace(
    /(\d+)\.(\d+)\.(\d+).*/,
    (_, a, b, c) => `${a}.${b}.${Number(c) + 1}`,
  );
  return { name, version: version ?? "1.0.0" };
}

const titles = (articles: UploadResult["articles"] = []): string =>
  articles.map(({ title }) => title).join(", ");

export function PackUpload(): ReactNode {
  const [progress, setProgress] = useState(0);
  const [over, setOver] = useState(false);
  const [attempt, setAttempt] = useState<Attempt>();
  const send = <Result,>(path: string, next: Attempt): Promise<Result & { created: boolean }> => {
    setAttempt(next);
    setProgress(0);
    return upload(`${path}?${new URLSearchParams(next.given)}`, typed(next.file), setProgress);
  };
  const storing = useAction((tried: Attempt) => send<UploadResult>("/packs", tried));
  const trying = useAction(async ({ file, given }: Attempt) => {
    storing.reset();
    const named = async (): Promise<Rehearsal> =>
      send("/trials", { file, given: given ?? (await propose(nameOf(file))) });
    if (given || isCodeFile(file)) return named();
    return send<Rehearsal>("/trials", { file }).catch((error: ApiError) =>
      error.diagnostics.some(({ code }) => code === "manifest-missing") ? named() : Promise.reject(error),
    );
  });
  const take = async (chosen: Chosen): Promise<void> => {
    const shown = chosen.filter(([path]) => !/(?:^|\/)\./.test(path));
    if (shown.length > 0) trying.mutate({ file: await toUpload(shown) });
  };
  const choose = ({ target }: { target: HTMLInputElement }): void => {
    take(fromList(target.files));
    target.value = "";
  };
  const tried = trying.data;

  return (
    <section className="cb-upload" aria-label="Upload">
      <label
        className="cb-drop"
        data-over={over}
        onDragOver={(event) => {
          event.preventDefault();
          setOver(true);
        }}
        onDragLeave={() => setOver(false)}
        onDrop={(event) => {
          event.preventDefault();
          setOver(false);
          fromDrop(event.dataTransfer).then(take);
        }}
      >
        <span>
          Drop a pack's ZIP or folder, an HTML page or a React component here, or <u>choose a file</u>
        </span>
        <input type="file" className="cb-unseen" accept=".zip,.html,.htm,.jsx,.tsx" onChange={choose} />
      </label>
      <label className="cb-link cb-folder">
        Choose a folder
        <input type="file" className="cb-unseen" {...{ webkitdirectory: "" }} onChange={choose} />
      </label>
      {(trying.isPending || storing.isPending) && (
        <label className="cb-progress">
          {progress < 1 ? "Uploading" : storing.isPending ? "Storing" : "Fetching libraries and trying"}{" "}
          {attempt?.file.name}… <progress value={progress < 1 ? progress : undefined} />
        </label>
      )}
      <Problem error={trying.error} />
      {attempt && !storing.data && (tried?.isNew || (attempt.given && !trying.isPending)) && (
        <div className="cb-rehearsal">
          <Form
            key={JSON.stringify(attempt.given)}
            submit={tried?.isNew ? `Publish${tried.trial.state === "failed" ? " anyway" : ""}` : "Try again"}
            danger={tried?.trial.state === "failed"}
            onSubmit={async (given) => {
              // Under another name it would change other articles, so it is tried again.
              const same = !attempt.given || JSON.stringify(given) === JSON.stringify(attempt.given);
              return same && tried?.isNew
                ? storing.mutateAsync(attempt)
                : trying.mutate({ file: attempt.file, given });
            }}
          >
            {tried?.isNew && <Rehearsed {...tried} />}
            {attempt.given && (
              <>
                <Field label="Name" name="name" defaultValue={attempt.given.name} />
                <Field label="Version" name="version" defaultValue={attempt.given.version} />
              </>
            )}
          </Form>
          {tried?.picture && <img src={tried.picture} alt="What it drew in its trial" />}
        </div>
      )}
      <div role="status">
        {storing.data ? (
          <Outcome {...storing.data} />
        ) : (
          tried && !tried.isNew && <Outcome {...tried} created={false} />
        )}
      </div>
    </section>
  );
}

function Rehearsed({ name, version, trial, warnings, libraries, articles }: Rehearsal): ReactNode {
  return (
    <>
      <p>
        <b>
          {name} {version}
        </b>{" "}
        is not live yet.{" "}
        {articles ? `These articles will show it: ${titles(articles)}.` : "No article will change."}
      </p>
      <TrialOutcome {...trial} />
      <Diagnostics items={warnings} />
      {libraries.length > 0 && (
        <small>Libraries: {libraries.map((one) => `${one.name} ${one.version}`).join(", ")}</small>
      )}
    </>
  );
}

function Outcome({
  name,
  version,
  created,
  warnings,
  articles,
}: UploadResult & { created: boolean }): ReactNode {
  return (
    <div className="cb-success">
      <p>
        <Link href={`/packs/${name}/${version}`} className="cb-name">
          {name} {version}
        </Link>{" "}
        {created ? "is uploaded." : "was already here, with these same files."}{" "}
        {created &&
          (articles ? `These articles show it from now on: ${titles(articles)}.` : "No article changes.")}
      </p>
      <Diagnostics items={warnings} />
    </div>
  );
}
