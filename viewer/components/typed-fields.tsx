/** The controls that a reader types in. */
import { type ReactNode, useState } from "react";
import { Labelled, limits, numberOf, textOf, wired } from "./fields.tsx";
import type { ViewProps } from "./scope.ts";

function NumberInput(props: ViewProps): ReactNode {
  // What is being typed, such as "1." or a number out of range, is shown but is not state.
  const [typing, setTyping] = useState<string>();
  const take = (input: HTMLInputElement): void => {
    setTyping(input.value);
    if (input.value !== "" && input.validity.valid) props.change(input.valueAsNumber);
  };
  // A form says what is wrong. Elsewhere, a number past a limit must not leave its first digits as the value.
  const leave = ({ form, validity, min, max }: HTMLInputElement): void => {
    if (form && !validity.valid) return;
    if (validity.rangeOverflow || validity.rangeUnderflow)
      props.change(Number(validity.rangeOverflow ? max : min));
    setTyping(undefined);
  };
  return (
    <>
      <Labelled label={props.label}>
        <input
          type="number"
          {...limits(props)}
          step={numberOf(props.step) ?? "any"}
          value={typing ?? textOf(props.value) ?? ""}
          {...wired(props, take)}
          onBlur={({ currentTarget }) => leave(currentTarget)}
        />
      </Labelled>
      {textOf(props.unit)}
    </>
  );
}

function typed(props: ViewProps) {
  const { value, placeholder, minLength, maxLength, change } = props;
  return {
    value: textOf(value) ?? "",
    placeholder: textOf(placeholder),
    minLength: numberOf(minLength),
    maxLength: numberOf(maxLength) ?? 20_000,
    ...wired<{ value: string }>(props, (input) => change(input.value)),
  };
}

function TextInput(props: ViewProps): ReactNode {
  const type = ["email", "url", "tel"].find((one) => one === props.type) ?? "text";
  return (
    <Labelled label={props.label}>
      <input type={type} pattern={textOf(props.pattern)} autoComplete="off" {...typed(props)} />
    </Labelled>
  );
}

function TextArea(props: ViewProps): ReactNode {
  return (
    <Labelled label={props.label}>
      <textarea rows={numberOf(props.rows) ?? 4} {...typed(props)} />
    </Labelled>
  );
}

function DateInput(props: ViewProps): ReactNode {
  const type = props.type === "datetime" ? "datetime-local" : props.type === "time" ? "time" : "date";
  return (
    <Labelled label={props.label}>
      <input type={type} min={textOf(props.min)} max={textOf(props.max)} {...typed(props)} />
    </Labelled>
  );
}

function ColorInput(props: ViewProps): ReactNode {
  return (
    <Labelled label={props.label}>
      <input type="color" {...typed(props)} />
    </Labelled>
  );
}

export const typedFields = { ColorInput, DateInput, NumberInput, TextArea, TextInput };
