import type { ReactNode } from "react";
import { useParams } from "wouter";
import type { Insights } from "../../../schemas/statements.ts";
import { api, useApi } from "../parts/api.ts";
import { Problem } from "../parts/diagnostics.tsx";
import { DialogButton } from "../parts/dialog.tsx";
import { Check, useAction } from "../parts/form.tsx";
import { Loaded } from "../parts/loaded.tsx";
import { Page, Panel } from "../parts/page.tsx";
import { useUser } from "../parts/session.ts";
import { DaysChart, DepthChart, ScoreChart, UseChart } from "./charts.tsx";
import { Forwarding } from "./forwarding.tsx";
import { ResultsPanels, useResults } from "./results.tsx";
import { ScormExport } from "./scorm.tsx";

export default function InsightsPage(): ReactNode {
  const { slug = "" } = useParams<{ slug: string }>();
  const { holds } = useUser();
  const exports = (
    <div className="cb-row">
      <a href={`/api/statements/export?article=${slug}&format=csv`}>Export CSV</a>
      <a href={`/api/statements/export?article=${slug}&format=json`}>Export JSON</a>
      <DialogButton label="SCORM package">{() => <ScormExport slug={slug} />}</DialogButton>
    </div>
  );
  return (
    <Loaded query={useApi<Insights>(`/articles/${slug}/insights`)}>
      {(insights) => (
        <Page title={`Insights: ${insights.title}`} actions={exports}>
          <Recording slug={slug} {...insights} />
          <ResultsPanels slug={slug} />
          {insights.readers > 0 ? (
            <Charts slug={slug} {...insights} />
          ) : (
            <p className="cb-empty">No reader has been recorded yet.</p>
          )}
          {holds("admin") && <Forwarding />}
        </Page>
      )}
    </Loaded>
  );
}

type Props = Insights & { slug: string };

function Recording({ slug, recording, retentionDays }: Props): ReactNode {
  const change = useAction((on: boolean) => api("PUT", `/articles/${slug}/recording`, { recording: on }));
  if (!recording.site)
    return <p className="cb-quiet">Recording is off for the whole site (CUEBOOK_STATEMENTS).</p>;
  return (
    <>
      <Check
        key={change.failureCount}
        defaultChecked={recording.article}
        onChange={(event) => change.mutate(event.target.checked)}
      >
        Record what readers do in this article.{" "}
        <small>
          {retentionDays ? `Records are kept for ${retentionDays} days.` : "Records are kept until erased."}
        </small>
      </Check>
      <Problem error={change.error} />
    </>
  );
}

function meanOf(scores: Insights["depth"]): string {
  const count = scores.reduce((sum, { readers }) => sum + readers, 0);
  const total = scores.reduce((sum, { percent, readers }) => sum + percent * readers, 0);
  return count > 0 ? `${Math.round(total / count)}%` : "–";
}

function Charts({ slug, readers, depth, days, widgets }: Props): ReactNode {
  const questions = useResults(slug).data?.questions.filter(({ source }) => source !== "pack");
  const finished = Math.round((100 * (depth.at(-1)?.readers ?? 0)) / readers);
  return (
    <>
      <p>
        <b>{readers.toLocaleString()}</b> {readers === 1 ? "reader" : "readers"}; <b>{finished}%</b> reached
        the end.
      </p>
      <div className="cb-halves">
        <Panel title="How far people read">
          <DepthChart depth={depth} />
        </Panel>
        <Panel title="Readers by day">
          <DaysChart days={days} />
        </Panel>
      </div>
      {widgets.length > 0 && (
        <Panel title="What they touch">
          <UseChart widgets={widgets} />
          <div className="cb-numbers">
            <table>
              <thead>
                <tr>
                  {["Widget", "Saw", "Used", "Right", "Wrong", "Mean score"].map((name) => (
                    <th key={name}>{name}</th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {widgets.map(({ id, label, removed, seen, used, succeeded, failed, scores }) => (
                  <tr key={id}>
                    <th scope="row">
                      {removed ? label : <a href={`/articles/${slug}#${id}`}>{label}</a>} <code>{id}</code>
                    </th>
                    <td>{seen}</td>
                    <td>{used}</td>
                    <td>{succeeded + failed > 0 ? succeeded : "–"}</td>
                    <td>{succeeded + failed > 0 ? failed : "–"}</td>
                    <td>{meanOf(scores)}</td>
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        </Panel>
      )}
      <div className="cb-halves">
        {widgets
          .filter(({ id, scores }) => scores.length > 0 && !questions?.some((question) => question.id === id))
          .map(({ id, label, scores }) => (
            <Panel key={id} title={`Scores: ${label} (${id})`}>
              <ScoreChart scores={scores} />
            </Panel>
          ))}
      </div>
    </>
  );
}
