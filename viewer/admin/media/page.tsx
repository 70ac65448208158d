import type { ReactNode } from "react";
import { queries, uploadMedia } from "../parts/api.ts";
import { Problem } from "../parts/diagnostics.tsx";
import { useAction } from "../parts/form.tsx";
import { Library } from "../parts/media/library.tsx";
import { Page } from "../parts/page.tsx";

export function MediaPage(): ReactNode {
  const sending = useAction(async (files: File[]) => {
    const problems: string[] = [];
    for (const file of files) {
      await uploadMedia(file, file.name).catch(({ message }) => problems.push(`${file.name}: ${message}`));
      await queries.invalidateQueries();
    }
    if (problems.length > 0) throw new Error(problems.join(" "));
  });
  const add = (
    <label className="cb-button" aria-busy={sending.isPending}>
      {sending.isPending ? "Uploading…" : "Add files"}
      <input
        type="file"
        multiple
        className="cb-unseen"
        onChange={({ target }) => {
          sending.mutate([...(target.files ?? [])]);
          target.value = "";
        }}
      />
    </label>
  );
  return (
    <Page title="Media" actions={add}>
      <Problem error={sending.error} />
      <Library />
    </Page>
  );
}
