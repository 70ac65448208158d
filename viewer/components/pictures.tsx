/** Figures of several pictures or moments. They are drawn only on the server. */

import { Children, type ComponentProps, type CSSProperties, isValidElement, type ReactNode } from "react";
import { member } from "../stage/state/expression.ts";
import { say } from "../stage/words.ts";
import { listOf } from "./data-figure.tsx";
import { areYearSpans } from "./dates.ts";
import { ViewCaption } from "./display.tsx";
import { numberOf, textOf } from "./fields.tsx";
import { columnsOf } from "./files.tsx";
import type { ViewProps } from "./scope.ts";
import { asWritten, rowsOf } from "./table.tsx";

/** Its children are the two images. */
export function Compare({ images, ...props }: ViewProps): ReactNode {
  const [before, after] = Children.toArray(images as ReactNode);
  const position = numberOf(props.position) ?? 50;
  const [first, second] = [
    textOf(props.beforeLabel) ?? say("Before"),
    textOf(props.afterLabel) ?? say("After"),
  ];
  return (
    <>
      <div className="cb-drawing cb-halves" style={{ "--position": `${position}%` } as CSSProperties}>
        <div data-fixed="">
          {before}
          <span>{first}</span>
        </div>
        <div data-fixed="">
          {after}
          <span>{second}</span>
        </div>
        <input type="range" aria-label={`${first} / ${second}`} defaultValue={position} />
      </div>
      <ViewCaption {...props} />
    </>
  );
}

export function Gallery({ images, ...props }: ViewProps): ReactNode {
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard. */}
      <ul className="cb-strip" tabIndex={0} aria-label={textOf(props.caption) ?? say("Pictures")}>
        {Children.toArray(images as ReactNode)
          .filter(isValidElement<ComponentProps<"img">>)
          .map((image) => (
            <li key={image.key}>
              {image}
              {image.props.title && <span>{image.props.title}</span>}
            </li>
          ))}
      </ul>
      <div className="cb-turn">
        <button type="button" value={-1} aria-label={say("Previous picture")}>
          ‹
        </button>
        <button type="button" value={1} aria-label={say("Next picture")}>
          ›
        </button>
      </div>
      <ViewCaption {...props} />
    </>
  );
}

function dateIn(locale: string, date: string): string | undefined {
  const [, month, day] = /^\d{4}(-\d\d)(-\d\d)?$/.exec(date) ?? [];
  return month && Date.parse(date)
    ? new Date(date).toLocaleDateString(locale, {
        year: "numeric",
        month: "long",
        day: day ? "numeric" : undefined,
        timeZone: "UTC",
      })
    : undefined;
}

export function Timeline(props: ViewProps): ReactNode {
  const rows = rowsOf(props.data);
  const [date, label, text] = ["date", "label", "text"].map(
    (name, index) => textOf(props[name]) ?? columnsOf(rows)[index],
  );
  const lit = listOf(props.highlight);
  const days = rows.map((row) => textOf(member(row, date)) ?? "");
  const dated = !areYearSpans(days.filter(Boolean));
  return (
    <>
      <ol className="cb-drawing cb-moments" data-lit={lit.length > 0 ? "" : undefined}>
        {rows.length === 0 && <li>{textOf(props.problem) ?? say("There is nothing to show yet.")}</li>}
        {[...rows.entries()].map(([key, row]) => {
          const [when, what, more] = [date, label, text].map((column) => asWritten(props, row, key, column));
          const day = days[key] ?? "";
          return (
            <li
              key={key}
              aria-current={[day, when, what].some((one) => lit.includes(one ?? "")) || undefined}
            >
              <span>{(dated && dateIn(props.locale, day)) || when}</span> <b>{what}</b> {more}
            </li>
          );
        })}
      </ol>
      <ViewCaption {...props} />
    </>
  );
}
