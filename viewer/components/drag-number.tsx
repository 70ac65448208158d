import { type KeyboardEvent, type PointerEvent, type ReactNode, useRef } from "react";
import { say } from "../stage/words.ts";
import { numberOf, textOf, withUnit } from "./fields.tsx";
import type { ViewProps } from "./scope.ts";

const pixelsPerStep = 6;

/** HTML has no element for this, so it follows the ARIA pattern of a spin button. */
export function DragNumber(props: ViewProps): ReactNode {
  const [value = 0, min, max, step = 1] = [props.value, props.min, props.max, props.step].map(numberOf);
  const grabbed = useRef<{ x: number; value: number }>(undefined);
  const set = (next: number): void => {
    if (!props.disabled)
      props.change(Math.min(max ?? Infinity, Math.max(min ?? -Infinity, Number(next.toPrecision(12)))));
  };
  const press = (event: KeyboardEvent): void => {
    const steps = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1, PageUp: 10, PageDown: -10 }[
      event.key
    ];
    const next = steps ? value + steps * step : { Home: min, End: max }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    set(next);
  };
  const move = ({ clientX, currentTarget, pointerId }: PointerEvent): void => {
    const from = currentTarget.hasPointerCapture(pointerId) && grabbed.current;
    if (from) set(from.value + Math.round((clientX - from.x) / pixelsPerStep) * step);
  };
  return (
    <span
      role="spinbutton"
      tabIndex={0}
      title={say("Drag sideways, or use the arrow keys")}
      aria-label={textOf(props.label)}
      aria-valuenow={value}
      aria-valuemin={min}
      aria-valuemax={max}
      aria-disabled={Boolean(props.disabled)}
      onKeyDown={press}
      onPointerMove={move}
      onPointerDown={({ clientX, currentTarget, pointerId }) => {
        currentTarget.setPointerCapture(pointerId);
        grabbed.current = { x: clientX, value };
      }}
    >
      {withUnit(value, props)}
    </span>
  );
}
