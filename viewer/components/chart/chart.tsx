import type { CSSProperties, ReactNode } from "react";
import { say } from "../../stage/words.ts";
import { DataFigure, Legend } from "../data-figure.tsx";
import { numberOf, textOf } from "../fields.tsx";
import { signOf } from "../numbers.ts";
import type { ViewProps } from "../scope.ts";
import { isYear } from "../table.tsx";
import { isSign } from "./axes.tsx";
import { drawBars } from "./bars.tsx";
import { drawLines } from "./lines.tsx";
import { mostSeries, toSeries } from "./series.ts";
export function Chart(given: ViewProps): ReactNode {
  const plotted = toSeries(given);
  const { series, x, ys, kind } = plotted;
  const props: ViewProps = { ...given, unit: given.unit ?? signOf(given, ys) };
  const values = series.flatMap(({ points }) => points.map(({ y }) => y)).filter(Number.isFinite);
  if (!values.some((value) => props.scale !== "log" || value > 0))
    return (
      <DataFigure of={props}>
        <div className="cb-placeholder">{textOf(props.problem) ?? say("There is nothing to draw yet.")}</div>
      </DataFigure>
    );

  const { content, hover, room, needsKey } = (props.type === "bar" ? drawBars : drawLines)(props, plotted);
  const { top = 16, right = 8, bottom = 24, left = 0, height } = room;
  const lost = props.scale === "log" ? values.filter((value) => value <= 0).length : 0;
  const about = [
    textOf(props.yLabel) ?? (ys.length === 1 && !props.title ? ys[0] : ""),
    !height && props.unit && !isSign(props.unit) && `(${textOf(props.unit)})`,
    lost > 0 && `(${say("a log scale cannot show the {count} at or below zero", { count: lost })})`,
    series.length === mostSeries && `(${say("the first {count} series", { count: mostSeries })})`,
  ];
  const keyed = series.filter(({ lit }) => lit || series.length <= 24);
  // Names, dates and years speak for themselves.
  const along = textOf(props.xLabel) ?? (kind === "number" && !isYear(x) ? x : "");
  return (
    <DataFigure
      of={props}
      about={about
        .filter(Boolean)
        .join(" ")
        .replace(/^\(([^)]*)\)/, "$1")}
      legend={needsKey && <Legend items={keyed.map(({ name, colour }) => [name, colour])} />}
    >
      <svg
        className="cb-plot"
        data-key="plot"
        role="img"
        tabIndex={props.still ? undefined : 0}
        {...hover}
        aria-label={describe(
          textOf(props.type),
          series
            .slice(0, 12)
            .map(({ name }) => name)
            .join(", "),
          x,
        )}
        style={
          {
            padding: `${top}px ${Math.ceil(right)}px ${bottom}px ${Math.ceil(left)}px`,
            "--height": `${height ? height + top : (numberOf(props.height) ?? 320)}px`,
          } as CSSProperties
        }
        data-lying={height && ""}
      >
        {content}
      </svg>
      {along && <span className="cb-along">{along}</span>}
    </DataFigure>
  );
}

function describe(type: string | undefined, names: string, x: string | undefined): string {
  const kinds: Record<string, string> = {
    area: say("An area chart of {names}", { names }),
    bar: say("A bar chart of {names}", { names }),
    scatter: say("A scatter chart of {names}", { names }),
    line: say("A line chart of {names}", { names }),
  };
  const chart = kinds[type ?? ""] ?? kinds.line ?? names;
  return x ? say("{chart} against {x}", { chart, x }) : chart;
}
