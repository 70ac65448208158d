import type { ReactNode } from "react";
import { Loaded } from "../parts/loaded.tsx";
import { Badge } from "../parts/page.tsx";
import { useResults } from "./results.tsx";

export function ScormExport({ slug }: { slug: string }): ReactNode {
  const address = `/articles/${slug}/export.scorm.zip`;
  return (
    <Loaded query={useResults(slug)}>
      {({ questions }) => (
        <>
          <p>Upload the package to a learning platform. Results go to that platform, and not to this page.</p>
          {questions.some(({ source, removed }) => source === "graded" && !removed) && (
            <p>
              <Badge tone="caution">Holds the key</Badge> A package marks its questions by itself, so it must
              hold the key to the graded ones. A learner who looks in its files can find the answers.
            </p>
          )}
          <ul>
            <li>
              <a href={address}>SCORM 1.2</a>, which most platforms take
            </li>
            <li>
              <a href={`${address}?version=2004`}>SCORM 2004</a>, which keeps more of a learner's work
            </li>
          </ul>
        </>
      )}
    </Loaded>
  );
}
