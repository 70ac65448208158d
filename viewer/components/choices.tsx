/** Controls that offer options. An option's value keeps its type, since inputs hold only its position. */

import type { ReactNode } from "react";
import { isRecord, toText } from "../stage/state/expression.ts";
import { say } from "../stage/words.ts";
import { Labelled, textOf, wired } from "./fields.tsx";
import type { ViewProps } from "./scope.ts";

function optionsOf({ options }: ViewProps): { value: unknown; label: string }[] {
  const list = (Array.isArray(options) ? options : [])
    .slice(0, 1000)
    .map((option) => (isRecord(option) ? option : { value: option, label: undefined }));
  return [
    ...new Map(list.map(({ value, label }) => [value, { value, label: toText(label ?? value) }])).values(),
  ];
}

export function Select(props: ViewProps): ReactNode {
  const options = optionsOf(props);
  const chosen = options.findIndex(({ value }) => value === props.value);
  return (
    <Labelled label={props.label}>
      <select
        value={chosen < 0 ? "" : String(chosen)}
        {...wired<HTMLSelectElement>(
          props,
          (select) => select.value && props.change(options[Number(select.value)]?.value),
        )}
      >
        {chosen < 0 && <option value="">{say("Choose…")}</option>}
        {options.map(({ value, label }, index) => (
          <option key={JSON.stringify(value)} value={String(index)}>
            {label}
          </option>
        ))}
      </select>
    </Labelled>
  );
}

function group(
  props: ViewProps,
  type: "radio" | "checkbox",
  isOn: (value: unknown) => boolean,
  choose: (value: unknown, on: boolean) => unknown,
): ReactNode {
  return (
    // biome-ignore lint/a11y/useAriaPropsSupportedByRole: both roles take a label. A fieldset would end a paragraph.
    <span role={type === "radio" ? "radiogroup" : "group"} aria-label={textOf(props.label)}>
      <span className="cb-label">{textOf(props.label)}</span>
      {optionsOf(props).map(({ value, label }) => (
        <label key={JSON.stringify(value)}>
          <input
            type={type}
            name={props.id}
            checked={isOn(value)}
            {...wired<HTMLInputElement>(props, (input) => props.change(choose(value, input.checked)))}
          />{" "}
          {label}
        </label>
      ))}
    </span>
  );
}

export function Radio(props: ViewProps): ReactNode {
  return group(
    props,
    "radio",
    (value) => value === props.value,
    (value) => value,
  );
}

export function MultiSelect(props: ViewProps): ReactNode {
  const isOn = (value: unknown): boolean => Array.isArray(props.value) && props.value.includes(value);
  return group(props, "checkbox", isOn, (toggled, on) =>
    optionsOf(props)
      .map(({ value }) => value)
      .filter((value) => (value === toggled ? on : isOn(value))),
  );
}

export const choices = { MultiSelect, Radio, Select };
