/** A question as the server draws it, which is also the worksheet. `page/questions/` brings it to life. */

import { Children, isValidElement, type ReactElement, type ReactNode, useContext } from "react";
import { longestField } from "../stage/questions/mark.ts";
import { type Asked, type Key, totalOf } from "../stage/questions/question.ts";
import { scoreInWords } from "../stage/questions/wording.ts";
import { say } from "../stage/words.ts";
import { PageContext } from "./page-context.ts";
import { binding, ScopeContext, useWidgetId } from "./use-scope.ts";

export interface QuestionProps {
  asked: Asked;
  /** Absent where the server marks it. */
  answerKey?: Key;
  shuffle?: boolean;
  /** Whether there is a server to ask. */
  published?: boolean;
}

export interface ScoreProps {
  questions: { id: string; points: number }[];
  pass?: number;
}

interface PartProps {
  role: "prompt" | "more" | "option" | "hint" | "note";
  name?: string;
  children?: ReactNode;
}

export function Part({ children }: PartProps): ReactNode {
  return children;
}

const typing = {
  type: "text",
  dir: "auto",
  maxLength: longestField,
  autoComplete: "off",
  autoCapitalize: "off",
  spellCheck: false,
};

export function Gap({ number }: { number: number }): ReactNode {
  return <input {...typing} className="cb-blank" aria-label={say("Gap {number}", { number })} />;
}

export function Question({
  widget,
  shown,
  children,
  asked,
  answerKey,
  shuffle,
}: QuestionProps & { widget: string; shown?: boolean; children?: ReactNode }): ReactNode {
  const { published } = useContext(PageContext);
  const { kind, unit, points } = asked;
  const parts = Children.toArray(children).filter((child): child is ReactElement<PartProps> =>
    isValidElement(child),
  );
  const all = (role: PartProps["role"]) => parts.filter(({ props }) => props.role === role);
  const [promptId, guideId] = [`cb-prompt-${widget}`, `cb-guide-${widget}`];
  const note = (name = ""): ReactNode => (
    <div className="cb-feedback" data-note={name} hidden={!shown}>
      {all("note").find(({ props }) => props.name === name)}
    </div>
  );
  const guide = [
    kind === "many" && say("Choose all that apply."),
    kind === "order" && say("Put these in order."),
    (asked.graded || points !== 1) && say("Points: {points}.", { points }),
    asked.graded && say("Graded. Tries: {tries}.", { tries: asked.tries }),
  ].filter(Boolean);
  const hints = all("hint");
  const markable = Boolean(answerKey || published);

  return (
    <fieldset
      id={widget}
      className="cb-asked"
      data-kind={kind}
      data-key={shown ? "" : undefined}
      aria-labelledby={promptId}
      aria-describedby={guide.length > 0 ? guideId : undefined}
      {...binding("Question", { asked, answerKey, shuffle, published })}
    >
      <div id={promptId} className="cb-prompt">
        {all("prompt")}
      </div>
      {all("more")}
      {guide.length > 0 && (
        <p id={guideId} className="cb-guide">
          {guide.join(" ")}
        </p>
      )}
      {(kind === "one" || kind === "many") && (
        <div className="cb-options">
          {all("option").map((option) => (
            <div key={option.key} data-option={option.props.name}>
              <label>
                <input
                  type={kind === "one" ? "radio" : "checkbox"}
                  name={widget}
                  defaultChecked={shown && answerKey?.right?.includes(option.props.name ?? "")}
                />
                <div>{option}</div>
              </label>
              <div className="cb-remark">{note(option.props.name)}</div>
            </div>
          ))}
        </div>
      )}
      {kind === "order" && (
        <ol className="cb-options">
          {all("option").map((option) => {
            const id = `cb-item-${widget}-${option.props.name}`;
            return (
              <li key={option.key} data-option={option.props.name}>
                <div id={id}>{option}</div>
                <button type="button" data-move="-1" aria-label={say("Move up")} aria-describedby={id} />
                <button type="button" data-move="1" aria-label={say("Move down")} aria-describedby={id} />
              </li>
            );
          })}
        </ol>
      )}
      {(kind === "number" || kind === "text") && (
        <p className="cb-typed">
          <input
            {...typing}
            className="cb-blank"
            aria-label={unit ? `${say("Your answer")} (${unit})` : say("Your answer")}
            aria-describedby={promptId}
          />{" "}
          {unit}
        </p>
      )}
      {hints.map((hint, index) => (
        <details key={hint.key} className="cb-hint">
          <summary>{hints.length > 1 ? `${say("Hint")} ${index + 1}` : say("Hint")}</summary>
          {hint}
        </details>
      ))}
      <div className="cb-checking">
        {/* Until its script has come, a press would be lost. */}
        <button type="button" className="cb-action" disabled>
          {say("Check")}
        </button>
        <button type="button" className="cb-give-up" hidden>
          {say("Show the answer")}
        </button>
        {!markable && (
          <span className="cb-guide">{say("This question is marked only in the published article.")}</span>
        )}
      </div>
      <div className="cb-outcome" role="status" aria-live="off" tabIndex={-1}>
        <p className="cb-verdict" />
        <div className="cb-solution">
          <b>{say("The answer")}</b>
          {note("solution")}
        </div>
        {note("explanation")}
      </div>
    </fieldset>
  );
}

export function Score({ widget, questions, pass }: ScoreProps & { widget: string }): ReactNode {
  const { locale } = useContext(ScopeContext);
  const total = totalOf(questions, pass);
  return (
    <span id={useWidgetId(widget)} className="cb-score" {...binding("Score", { questions, pass })}>
      <span className="cb-screen-only" role="status">
        {scoreInWords(total, pass, locale)}
      </span>
      <span className="cb-print-only">
        {say("Score: {score} of {max}.", { score: "_____", max: total.max })}
      </span>
    </span>
  );
}
