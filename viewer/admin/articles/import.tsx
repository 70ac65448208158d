import { type ChangeEvent, type ReactNode, useEffect, useState } from "react";
import { Link } from "wouter";
import type { Article } from "../../../schemas/articles.ts";
import type { ImportResult } from "../../../schemas/imports.ts";
import { api, upload } from "../parts/api.ts";
import { Diagnostics, Problem } from "../parts/diagnostics.tsx";
import { Form, useAction } from "../parts/form.tsx";
import { type Chosen, fromDrop, fromList, toUpload } from "../parts/gather.ts";
import { Badge } from "../parts/page.tsx";

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;

export function Import(): ReactNode {
  const [progress, setProgress] = useState<{ words: string; value?: number }>();
  const [over, setOver] = useState(false);
  const sending = useAction(async (chosen: Chosen | Promise<Chosen>) => {
    setProgress({ words: "Reading" });
    const file = await toUpload(await chosen);
    return upload<ImportResult>(
      `/imports?progress=true&name=${encodeURIComponent(file.name)}`,
      file,
      (value) => setProgress(value < 1 ? { words: "Uploading", value } : { words: "Converting" }),
      ({ done, total }) => setProgress({ words: `Saving ${done + 1} of ${total}`, value: done / total }),
    );
  });
  const { mutate } = sending;
  // Anywhere on the page will do.
  useEffect(() => {
    const take = (event: DragEvent): void => {
      event.preventDefault();
      setOver(false);
      if (event.dataTransfer?.types.includes("Files")) mutate(fromDrop(event.dataTransfer));
    };
    addEventListener("drop", take);
    return () => removeEventListener("drop", take);
  }, [mutate]);
  const choose = ({ target }: ChangeEvent<HTMLInputElement>): void => {
    if (target.files?.length) mutate(fromList(target.files));
    target.value = "";
  };
  return (
    <section
      className="cb-upload"
      aria-label="Import"
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
    >
      <div className="cb-drop" data-over={over}>
        Drop Markdown, a notebook, a Word file, or a whole site's folder or ZIP here. Or{" "}
        <label>
          <u>choose files</u>
          <input type="file" multiple className="cb-unseen" onChange={choose} />
        </label>{" "}
        or{" "}
        <label>
          <u>a folder</u>
          <input type="file" className="cb-unseen" {...{ webkitdirectory: "" }} onChange={choose} />
        </label>
        .
      </div>
      {sending.isPending && (
        <label className="cb-progress">
          {progress?.words}… <progress value={progress?.value} />
        </label>
      )}
      <Problem error={sending.error} />
      <div role="status">{sending.data && <Report {...sending.data} />}</div>
    </section>
  );
}

function Report({ articles, skipped }: ImportResult): ReactNode {
  const ready = articles.filter(
    ({ draft, warnings }) => !draft && warnings.every(({ severity }) => severity !== "error"),
  );
  const publish = async (): Promise<void> => {
    for (const { slug } of ready) {
      const { source, revision } = await api<Article>("GET", `/articles/${slug}`);
      await api("PUT", `/articles/${slug}`, { source }, { "If-Match": `"${revision}"` });
    }
  };
  return (
    <div className="cb-success">
      <p>
        Imported {count(articles.length, "draft")}.
        {skipped.length > 0 && ` ${count(skipped.length, "document")} could not be read.`}
      </p>
      <Diagnostics items={skipped} />
      <ul className="cb-report">
        {articles.map(({ slug, title, file, draft, warnings }) => (
          <li key={slug}>
            <Link href={`/articles/${slug}`} className="cb-name">
              {title}
            </Link>{" "}
            <small>{file}</small> {draft && <Badge>was a draft</Badge>}{" "}
            {warnings.length === 0 ? (
              <Badge tone="good">whole</Badge>
            ) : (
              <details open={articles.length < 10}>
                <summary>{count(warnings.length, "thing")} to check</summary>
                <Diagnostics items={warnings} />
              </details>
            )}
          </li>
        ))}
      </ul>
      {ready.length > 1 && (
        <Form submit={`Publish ${count(ready.length, "article")}`} onSubmit={publish} done="Published." />
      )}
    </div>
  );
}
