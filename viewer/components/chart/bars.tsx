/** Bars stand up where their names fit under them, and otherwise lie down under their names. */
import { hoverable, listOf, percent, placedAt, type Value } from "../data-figure.tsx";
import { textOf } from "../fields.tsx";
import type { ViewProps } from "../scope.ts";
import { rowsOf } from "../table.tsx";
import { Axes, Lines, Notes, narrowest, placeAxis, tickRoom, valueAxis, widthOf, wrap } from "./axes.tsx";
import type { Marks } from "./lines.tsx";
import type { Plotted, Point } from "./series.ts";
import { dimmed } from "./series.ts";

interface Bar extends Point {
  key: string;
  name: string;
  colour: string;
  lane: number;
  /** The total of its pile, on the bar that ends it. */
  label?: string;
}

const mostLying = 60;

export function drawBars(props: ViewProps, plotted: Plotted): Marks {
  const { series, names, stacked } = plotted;
  const lit = listOf(props.highlight).flatMap((name) => names[plotted.place(name)] ?? []);
  const lanes = stacked ? 1 : series.length;
  const bars = series.flatMap(({ name, colour, points }, index) =>
    points
      .filter(({ y }) => Number.isFinite(y) && (props.scale !== "log" || y > 0))
      .map(
        (point): Bar => ({
          ...point,
          name,
          lane: stacked ? 0 : index,
          key: `${name} ${names[point.x]} ${stacked ? "" : point.base}`,
          colour: lit.length === 0 || lit.includes(names[point.x] ?? "") ? colour : dimmed,
        }),
      ),
  );
  const scale = valueAxis(
    props,
    bars.map(({ y, base }) => y + base),
    true,
  );
  const span = ({ y, base }: Bar): number[] =>
    [base, base + y].map((end) => Math.min(100, Math.max(0, scale.at(end) || 0))).sort((a, b) => a - b);
  const say = ({ x, name, y }: Bar): string => `${names[x]}\n${name}: ${scale.say(y)}`;
  const total = ({ y, base }: Bar): string => scale.say(y + base);
  const ends = new Map(bars.map((one) => [`${one.x} ${one.lane} ${one.y < 0}`, one]));
  for (const { x, lane } of ends.values()) {
    // A pile that goes both ways has one label, which gives both of its ends.
    const [gain, loss] = [false, true].map((below) => ends.get(`${x} ${lane} ${below}`));
    const last = gain ?? loss;
    if (last) last.label = gain && loss ? `+${total(gain)} / ${total(loss)}` : total(last);
  }

  const crowded = names.some((name) => (widthOf(name) + 6) * names.length > narrowest * 0.85);
  const isOrdered = names.length > 6 && names.every((name) => /^\d[\d./-]*$/.test(name));
  const lying = props.horizontal ?? (crowded && !isOrdered && names.length <= mostLying);
  const needsKey = series.length > 1;
  const widest = bars.reduce((most, bar) => Math.max(most, widthOf(bar.label ?? "")), 0);

  if (!lying) {
    const x = placeAxis(props, plotted);
    const width = 80 / names.length / lanes;
    const leftOf = (bar: Bar): number => x.at(bar.x) + width * (bar.lane - lanes / 2);
    const room = (narrowest * 0.95) / names.length / (lanes > 1 ? lanes * 1.25 : 1);
    return {
      needsKey,
      room: { left: tickRoom(scale) },
      hover: hoverable(
        bars
          .map((bar): Value => [leftOf(bar) + width / 2, 100 - (span(bar)[1] ?? 0), say(bar)])
          .sort((a, b) => a[0] - b[0]),
        stacked ? "xy" : "x",
      ),
      content: (
        <>
          <Axes x={x} y={scale} />
          {bars.map((bar) => {
            const [low = 0, high = 0] = span(bar);
            return (
              <g key={bar.key} data-key={bar.key} data-series={needsKey ? bar.name : names[bar.x]}>
                <rect
                  x={percent(leftOf(bar))}
                  width={percent(width)}
                  y={percent(100 - high)}
                  height={percent(high - low)}
                  style={{ fill: bar.colour }}
                />
                {bar.label && widest < room * 1.7 && (
                  <g style={placedAt(leftOf(bar) + width / 2, 100 - high)}>
                    <text
                      className={widest < room ? "cb-amount" : "cb-amount cb-if-wide"}
                      textAnchor="middle"
                      y={-5}
                    >
                      {bar.label}
                    </text>
                  </g>
                )}
              </g>
            );
          })}
          <Notes notes={props.notes} place={plotted.place} x={x} y={scale} />
        </>
      ),
    };
  }

  const thickness = lanes > 1 ? 15 : 20;
  let height = 0;
  const rows = names.map((name, index) => {
    const notes = rowsOf(props.notes)
      .filter(({ x }) => plotted.place(x) === index)
      .map(({ text }) => textOf(text));
    const lines = wrap([name, ...notes].join(" – "), narrowest + 30);
    const top = height + lines.length * 14 + 4;
    height = top + lanes * thickness + 10;
    return { name, lines, top };
  });
  const topOf = (bar: Bar): number => (100 * ((rows[bar.x]?.top ?? 0) + bar.lane * thickness)) / height;
  const thick = (100 * (thickness - 1)) / height;
  return {
    needsKey,
    room: { left: 0, right: widest + 8, top: 4, bottom: 0, height },
    hover: hoverable(
      bars
        .map((bar): Value => [span(bar)[1] ?? 0, topOf(bar) + thick / 2, say(bar)])
        .sort((a, b) => a[1] - b[1]),
      stacked ? "xy" : "y",
    ),
    content: (
      <>
        {rows.map(({ name, lines, top }) => (
          <g key={name} data-key={`row ${name}`} style={placedAt(0, (100 * top) / height)}>
            <text className={lit.includes(name) ? "cb-row-name cb-end" : "cb-row-name"}>
              <Lines lines={lines} y={-5} rise={1} />
            </text>
          </g>
        ))}
        {bars.map((bar) => {
          const [low = 0, high = 0] = span(bar);
          return (
            <g key={bar.key} data-key={bar.key} data-series={needsKey ? bar.name : names[bar.x]}>
              <rect
                x={percent(low)}
                width={percent(high - low)}
                y={percent(topOf(bar))}
                height={percent(thick)}
                style={{ fill: bar.colour }}
              />
              {bar.label && (
                <g style={placedAt(high, topOf(bar) + thick / 2)}>
                  <text className="cb-amount" x={5} y={4}>
                    {bar.label}
                  </text>
                </g>
              )}
            </g>
          );
        })}
      </>
    ),
  };
}
