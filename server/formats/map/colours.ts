import { quantile, ticks } from "d3-array";
import { numbersFor } from "../../../viewer/components/numbers.ts";
import type { ViewProps } from "../../../viewer/components/scope.ts";

export interface Colours {
  of(value: unknown): string | undefined;
  legend: [words: string, colour: string][];
}

const shade = (series: number, share: number): string =>
  `color-mix(in oklab,var(--series-${series}) ${Math.round(22 + 78 * share)}%,var(--page))`;

/** Round steps of one size; or, where a few large values would leave the rest all alike, steps with as many in each. */
function breaksOf(numbers: number[]): number[] {
  const [low = 0, high = 0] = [numbers[0], numbers.at(-1)];
  const even = ticks(low, high, 4);
  const isSkewed = numbers.length > 8 && (quantile(numbers, 0.7) ?? 0) < (even.find((one) => one > low) ?? 0);
  const found = isSkewed
    ? [0.2, 0.4, 0.6, 0.8, 0.95].map((share) => Number((quantile(numbers, share) ?? 0).toPrecision(1)))
    : even;
  return [...new Set([...found, ...(low < 0 ? [0] : [])])]
    .filter((one) => one > low && one <= high)
    .sort((a, b) => a - b);
}

/** Numbers get shades of one colour, and of a second below zero. Words get a colour each. */
export function coloursFor(all: unknown[], props: ViewProps, forPoints: boolean): Colours {
  const values = all.filter((value) => value !== null && value !== undefined && value !== "");
  if (values.some((value) => typeof value !== "number")) {
    const names = [...new Set(values.map(String))];
    // Past the six, the colours come again paler.
    const of = (value: unknown): string | undefined => {
      const index = names.indexOf(String(value));
      return index < 0 ? undefined : shade(index % 6, index % 12 < 6 ? 0.85 : 0.3);
    };
    return { of, legend: values[0] === true ? [] : names.slice(0, 12).map((name) => [name, of(name) ?? ""]) };
  }
  const numbers = (values as number[]).sort((a, b) => a - b);
  const breaks = Array.isArray(props.breaks)
    ? (props.breaks as number[]).toSorted((a, b) => a - b)
    : breaksOf(numbers);
  const below = (numbers[0] ?? 0) < 0 ? breaks.filter((one) => one <= 0).length : 0;
  // A pale dot is lost where a pale region is not.
  const least = forPoints ? 0.25 : 0;
  const colour = (index: number): string =>
    index < below
      ? shade(1, (below - index) / Math.max(below, breaks.length - below))
      : shade(
          Number(forPoints && !below),
          least + (1 - least) * (breaks.length === below ? 0.8 : (index - below) / (breaks.length - below)),
        );
  const { short, full } = numbersFor(props);
  const words = (index: number): string => {
    const [from, to] = [breaks[index - 1], breaks[index]];
    if (to === undefined) return from === undefined ? full(numbers[0] ?? 0) : `≥ ${short(from, true)}`;
    return from === undefined ? `< ${short(to)}` : `${short(from)} – ${short(to)}`;
  };
  return {
    of: (value) =>
      typeof value === "number" ? colour(breaks.filter((one) => one <= value).length) : undefined,
    legend: numbers.length === 0 ? [] : [...breaks, 0].map((_, index) => [words(index), colour(index)]),
  };
}
