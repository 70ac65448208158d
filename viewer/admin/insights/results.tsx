import type { UseQueryResult } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Results } from "../../../schemas/answers.ts";
import { useApi } from "../parts/api.ts";
import { Loaded } from "../parts/loaded.tsx";
import { Badge, Panel } from "../parts/page.tsx";

type Question = Results["questions"][number];
type Cell = Results["people"][number]["answers"][number];

const rowsAtOnce = 100;

const pathOf = (slug: string, group: string): string =>
  `/articles/${slug}/results?group=${encodeURIComponent(group)}`;

export function useResults(slug: string, group = ""): UseQueryResult<Results> {
  return useApi(pathOf(slug, group));
}

/** Shows nothing for an article with no question and no pack that scores. */
export function ResultsPanels({ slug }: { slug: string }): ReactNode {
  const [group, setGroup] = useState("");
  const groups = useApi<{ groups: { id: string; name: string }[] }>("/groups").data?.groups ?? [];
  const query = useResults(slug, group);
  if (!group && (query.isPending || query.data?.questions.length === 0)) return null;
  const actions = (
    <div className="cb-row">
      {groups.length > 0 && (
        <select aria-label="Group" value={group} onChange={(event) => setGroup(event.target.value)}>
          <option value="">Everyone</option>
          {groups.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
      )}
      <a href={`/api${pathOf(slug, group)}&format=csv`}>Download results</a>
      <a href={`/articles/${slug}/key`}>Print the key</a>
    </div>
  );
  return (
    <>
      <Panel title="Results" actions={actions}>
        <Loaded query={query}>{(results) => <People {...results} />}</Loaded>
      </Panel>
      <div className="cb-halves">
        {query.data?.questions.map(
          (question, index) =>
            question.source !== "pack" && <Summary key={question.id} {...question} number={index + 1} />,
        )}
      </div>
    </>
  );
}

function People({ people, questions, max, pass }: Results): ReactNode {
  const [shown, setShown] = useState(rowsAtOnce);
  if (people.length === 0) return <p className="cb-empty">Nobody has answered yet.</p>;
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and the keyboard must reach it. */}
      <div className="cb-numbers cb-marks" tabIndex={0}>
        <table>
          <thead>
            <tr>
              <th>Person</th>
              {max > 0 && <th>Of {max}</th>}
              {questions.map(({ id, prompt, source, removed }, index) => (
                <th key={id} title={prompt}>
                  {source === "pack" ? prompt : `Question ${index + 1}`}
                  <small>{source === "pack" ? "reported by the pack" : removed ? "removed" : source}</small>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {people.slice(0, shown).map(({ id, name, email, score, passed, answers }) => (
              <tr key={id}>
                <th scope="row">
                  {name}
                  <small>{email}</small>
                </th>
                {max > 0 && (
                  <td>
                    <b>{score}</b>{" "}
                    {passed !== null && (
                      <Badge tone={passed ? "good" : "danger"}>{passed ? "Passed" : "Failed"}</Badge>
                    )}
                  </td>
                )}
                {questions.map(({ id }) => (
                  <Answer key={id} cell={answers.find(({ question }) => question === id)} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {people.length > shown && (
        <button type="button" className="cb-more" onClick={() => setShown(shown + 5 * rowsAtOnce)}>
          Show more
        </button>
      )}
      <p className="cb-quiet">
        Each cell has the last try. {pass !== null && `The pass mark is ${pass}%. `}Readers can look up the
        key to a practice question. What a pack reports is not checked, and is not in the total.
      </p>
    </>
  );
}

function Answer({ cell }: { cell?: Cell }): ReactNode {
  if (!cell) return <td>–</td>;
  const { correct, score, source, response, tries, keyChanged } = cell;
  return (
    <td title={response}>
      {correct !== null && (
        <span
          role="img"
          aria-label={correct ? "Right" : score ? "Partly right" : "Wrong"}
          data-right={correct}
        >
          {correct ? "✓ " : score ? "◐ " : "✗ "}
        </span>
      )}
      {score !== null && (source === "pack" ? `${score}%` : score)}
      {tries !== null && tries > 1 && ` in ${tries} tries`}{" "}
      {keyChanged && <Badge tone="caution">Key changed</Badge>}
      <small dir="auto">{response}</small>
    </td>
  );
}

function Summary({
  number,
  prompt,
  removed,
  answered,
  right,
  rightAtOnce,
  keyChanged,
  choices,
  mistakes,
}: Question & { number: number }): ReactNode {
  const bars = (title: string, rows: { text: string; people: number; right?: boolean }[]): ReactNode =>
    rows.length > 0 && (
      <table className="cb-tally">
        <caption>{title}</caption>
        <tbody>
          {rows.map(({ text, people, right = false }) => (
            <tr key={text} data-right={right}>
              <th scope="row" dir="auto">
                {text} {right && <Badge tone="good">Right</Badge>}
                <span className="cb-share" style={{ width: `${(100 * people) / answered}%` }} />
              </th>
              <td>{people}</td>
            </tr>
          ))}
        </tbody>
      </table>
    );
  return (
    <Panel title={`Question ${number}`} actions={removed && <Badge>Removed</Badge>}>
      <p dir="auto">{prompt}</p>
      <p className="cb-quiet">
        {answered > 0 ? `${right} of ${answered} right; ${rightAtOnce} at the first try.` : "No answers yet."}
      </p>
      {keyChanged > 0 && (
        <p>
          <Badge tone="caution">Key changed</Badge> {keyChanged} of these were marked against an earlier key.
        </p>
      )}
      {answered > 0 && bars("Last answers", choices)}
      {bars("Commonest mistakes, in any try", mistakes)}
    </Panel>
  );
}
