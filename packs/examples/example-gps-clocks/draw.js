import { circle, label, line, number } from "../common/svg.js";
import { drift } from "./relativity.js";
import { orbits } from "./scenes.js";

const HIGHEST = 38000;
const LABELS_AT = 11500;
const [SLOWEST, FASTEST] = [-34, 60];

/** @type {(value: number, decimals?: number) => string} */
function signed(value, decimals = 0) {
  const size = number(Math.abs(value), decimals);
  return Number(size) === 0 ? size : (value < 0 ? "−" : "+") + size;
}

/** @type {(view: import("./scenes.js").View, canvas: import("../common/svg.js").Canvas) => string} */
export function draw(view, { width, height, colors }) {
  const [left, right, top, bottom] = [42, width - 12, 36, height - 104];
  const x = (/** @type {number} */ km) => left + ((right - left) * km) / HIGHEST;
  const y = (/** @type {number} */ gain) =>
    bottom - ((bottom - top) * (gain - SLOWEST)) / (FASTEST - SLOWEST);
  const muted = { fill: colors.muted };
  const altitude = view.altitude * 1000;
  const here = drift(altitude);
  const orbit = orbits.find((candidate) => Math.abs(candidate.altitude - altitude) < 100);

  const axes = [
    label([4, 18], "Microseconds a day gained over a ground clock", colors, {
      "font-weight": 700,
      "text-anchor": "start",
    }),
    ...[-20, 0, 20, 40].flatMap((gain) => [
      line(
        [
          [left, y(gain)],
          [right, y(gain)],
        ],
        { stroke: gain ? colors.rule : colors.muted },
      ),
      label([left - 6, y(gain) + 5], signed(gain), colors, { ...muted, "text-anchor": "end" }),
    ]),
    line(
      [
        [left, bottom],
        [right, bottom],
      ],
      { stroke: colors.rule },
    ),
    ...[0, 10000, 20000, 30000].flatMap((km) => [
      line(
        [
          [x(km), bottom],
          [x(km), bottom + 5],
        ],
        { stroke: colors.muted },
      ),
      label([x(km), bottom + 20], number(km), colors, muted),
    ]),
    label([(left + right) / 2, bottom + 40], "Altitude of the orbit (km)", colors, muted),
  ];

  const marker = [
    line(
      [
        [x(altitude), top],
        [x(altitude), bottom],
      ],
      {
        stroke: colors.text,
        "stroke-dasharray": "3 4",
      },
    ),
    label([x(altitude) + (altitude > 30000 ? -8 : 8), top + 12], orbit?.name ?? "", colors, {
      "font-weight": 600,
      "text-anchor": altitude > 30000 ? "end" : "start",
    }),
  ];

  const effects = /** @type {const} */ ([
    { key: "gravity", name: "Gravity", color: colors.green, side: "end", dy: -8 },
    { key: "speed", name: "Speed", color: colors.orange, side: "start", dy: 22 },
    { key: "net", name: "Together", color: colors.blue, side: "start", dy: 20 },
  ]);
  const curves = effects.flatMap(({ key, name, color, side, dy }, i) => {
    const points = Array.from({ length: 81 }, (_, step) => {
      const km = HIGHEST * (step / 80) ** 2;
      return [x(km), y(drift(km)[key])];
    });
    const style = { fill: color, "font-weight": 600 };
    const column = (width * (i + 0.5)) / effects.length;
    return [
      line(points, { stroke: color, "stroke-width": key === "net" ? 3.5 : 2 }),
      label([x(LABELS_AT), y(drift(LABELS_AT)[key]) + dy], name, colors, {
        ...style,
        "text-anchor": side,
      }),
      circle([x(altitude), y(here[key])], 5.5, { fill: color, stroke: colors.page }),
      label([column, height - 29], name, colors, style),
      label([column, height - 10], `${signed(here[key], 1)} µs`, colors),
    ];
  });

  const rule = line(
    [
      [0, height - 50],
      [width, height - 50],
    ],
    { stroke: colors.rule },
  );
  return [...axes, ...marker, ...curves, rule].join("");
}
