import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import type { UploadResult } from "../../../schemas/packs.ts";
import { ApiError, upload } from "../parts/api.ts";
import { Diagnostics, Problem } from "../parts/diagnostics.tsx";
import { Field, Form, useAction } from "../parts/form.tsx";
import { toKebab } from "../parts/kebab.ts";

interface Attempt {
  file: File;
  given?: Record<string, string>;
}

export function PackUpload(): ReactNode {
  const [progress, setProgress] = useState(0);
  const [over, setOver] = useState(false);
  const sending = useAction(({ file, given }: Attempt) => {
    setProgress(0);
    return upload<UploadResult>(`/packs?${new URLSearchParams(given)}`, file, setProgress);
  });
  const take = (file: File | undefined): void => file && sending.mutate({ file });
  const { variables: attempt, error, data } = sending;
  const unnamed =
    error instanceof ApiError && error.diagnostics.some(({ code }) => code === "manifest-missing");

  return (
    <section className="cb-upload" aria-label="Upload">
      <label
        className="cb-drop"
        data-over={over}
        onDragOver={() => setOver(true)}
        onDragLeave={() => setOver(false)}
        onDrop={(event) => {
          event.preventDefault();
          setOver(false);
          take(event.dataTransfer.files[0]);
        }}
      >
        <span>
          Drop a pack's ZIP here, or <u>choose a file</u>
        </span>
        <input
          type="file"
          className="cb-unseen"
          accept=".zip,application/zip"
          onChange={({ target }) => {
            take(target.files?.[0]);
            target.value = "";
          }}
        />
      </label>
      {sending.isPending && (
        <label className="cb-progress">
          {progress < 1 ? "Uploading" : "Checking"} {attempt?.file.name}…{" "}
          <progress value={progress < 1 ? progress : undefined} />
        </label>
      )}
      {!unnamed && <Problem error={error} />}
      {error && attempt && (unnamed || attempt.given) && (
        <Form submit="Upload" onSubmit={async (given) => sending.mutate({ file: attempt.file, given })}>
          <p>
            {attempt.file.name} has no manifest. Give it a name and a version, and it will be taken as it is.
          </p>
          <Field
            label="Name"
            name="name"
            defaultValue={attempt.given?.name ?? toKebab(attempt.file.name.replace(/\.zip$/i, ""))}
          />
          <Field label="Version" name="version" defaultValue={attempt.given?.version ?? "1.0.0"} />
        </Form>
      )}
      <div role="status">{data && <Outcome {...data} />}</div>
    </section>
  );
}

function Outcome({
  name,
  version,
  created,
  warnings,
  articles = [],
}: UploadResult & { created: boolean }): ReactNode {
  return (
    <div className="cb-success">
      <p>
        <Link href={`/packs/${name}/${version}`} className="cb-name">
          {name} {version}
        </Link>{" "}
        {created ? "is uploaded." : "was already here, with these same files."}{" "}
        {created &&
          (articles.length > 0
            ? `These articles show it from now on: ${articles.map(({ title }) => title).join(", ")}.`
            : "No article changes.")}
      </p>
      <Diagnostics items={warnings} />
    </div>
  );
}
