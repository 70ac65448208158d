/** What all controls share, and the simplest of them. Each is drawn by React on the server, and by Preact in the browser. */
import type { ComponentProps, ReactNode } from "react";
import { toText } from "../stage/state/expression.ts";
import { toNumber } from "../stage/state/functions.ts";
import type { ViewProps } from "./scope.ts";

export const textOf = (value: unknown): string | undefined =>
  value === undefined || value === null ? undefined : toText(value);
export const numberOf = (value: unknown): number | undefined =>
  value !== null && Number.isFinite(toNumber(value)) ? toNumber(value) : undefined;

/** `input` fires on every change in both renderers. React only asks that `onChange` be there. */
export function wired<Target>({ disabled, required }: ViewProps, take: (target: Target) => void) {
  return {
    disabled: Boolean(disabled),
    required: Boolean(required),
    onInput: (event: { currentTarget: Target }) => take(event.currentTarget),
    onChange() {},
  };
}

export function Labelled({
  label,
  after,
  children,
}: {
  label: unknown;
  after?: boolean;
  children: ReactNode;
}): ReactNode {
  const name = <span className="cb-label">{textOf(label)}</span>;
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is among the children.
    <label>
      {!after && name}
      {children}
      {after && name}
    </label>
  );
}

export function withUnit(value: unknown, { unit, locale, step }: ViewProps): string {
  const places = Math.min(10, (textOf(numberOf(step)) ?? "").split(".")[1]?.length ?? 0);
  const number =
    numberOf(value)?.toLocaleString(locale, {
      minimumFractionDigits: places,
      maximumFractionDigits: 10,
      useGrouping: false,
    }) ?? "–";
  return textOf(unit) ? `${number}${/^[%°×]/.test(toText(unit)) ? "" : "\u00a0"}${toText(unit)}` : number;
}

export const limits = ({ min, max, step }: ViewProps): ComponentProps<"input"> => ({
  min: numberOf(min),
  max: numberOf(max),
  step: numberOf(step),
});

export function Slider(props: ViewProps): ReactNode {
  const { min = 0, max = 100 } = limits(props);
  // A track from 0 to 1 with whole steps would have only its ends.
  const step = numberOf(props.step) ?? (Number(max) - Number(min) <= 1 ? 0.01 : 1);
  // Room for the longest value, or the track would change length under the reader's finger.
  const ends = [Number(min), Number(min) + step, Number(max) - step, Number(max)];
  const longest = Math.max(...ends.map((end) => withUnit(end, props).length));
  return (
    <>
      <Labelled label={props.label}>
        <input
          type="range"
          {...limits(props)}
          step={step}
          value={numberOf(props.value) ?? 0}
          aria-valuetext={withUnit(props.value, props)}
          {...wired<HTMLInputElement>(props, (input) => props.change(input.valueAsNumber))}
        />
      </Labelled>
      <span className="cb-value" aria-hidden="true" style={{ width: `${longest}ch` }}>
        {withUnit(props.value, props)}
      </span>
    </>
  );
}

export function Checkbox(props: ViewProps & { role?: "switch" }): ReactNode {
  return (
    <Labelled label={props.label} after>
      <input
        type="checkbox"
        role={props.role}
        checked={Boolean(props.value)}
        {...wired<HTMLInputElement>(props, (input) => props.change(input.checked))}
      />
    </Labelled>
  );
}

export function Toggle(props: ViewProps): ReactNode {
  return Checkbox({ ...props, role: "switch" });
}

export const fields = { Checkbox, Slider, Toggle };
