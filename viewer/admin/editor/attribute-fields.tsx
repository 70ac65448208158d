/** A form made from the table of components. Each rule is asked what it would take, and gets the input that suits. */
import { type ReactNode, useState } from "react";
import { z } from "zod";
import type { Property } from "../../../schemas/manifest.ts";
import { parseExpression } from "../../stage/state/parse.ts";
import { Check } from "../parts/form.tsx";
import { type InputProps, PropertyInput } from "../parts/properties/input.tsx";
import { PropertyPanel } from "../parts/properties/panel.tsx";
import { type Codes, sortOut, toCode } from "./attributes.ts";

type Input = (input: InputProps) => ReactNode;
const upload = `/media/${"0".repeat(64)}.png`;
const asNumber = (text: unknown): unknown =>
  /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(String(text)) ? Number(text) : text;
const listOf = (value: unknown): unknown[] => [value ?? []].flat();
const orNothing = (list: unknown[]): unknown[] | undefined => (list.length > 0 ? list : undefined);

/** Text, which is read into a value by `read`. That may throw while it is half typed. */
function typedAs(
  read: (text: string) => unknown,
  show: (value: unknown) => unknown = (value) => value,
): Input {
  return ({ property, value, onChange, id }) => (
    <PropertyInput
      id={id}
      property={{ ...property, type: "string" }}
      value={show(value)}
      onChange={(text) => onChange(text === undefined ? text : read(String(text)))}
    />
  );
}

function ticked(names: string[]): Input {
  return ({ property, value, onChange }) => {
    const chosen = listOf(value).map(String);
    return (
      <fieldset className="cb-row" aria-label={String(property.label)}>
        {[...new Set([...names, ...chosen])].map((name) => (
          <Check
            key={name}
            checked={chosen.includes(name)}
            onChange={({ target }) => {
              const next = target.checked ? [...chosen, name] : chosen.filter((one) => one !== name);
              onChange(next.length > 1 ? next : next[0]);
            }}
          >
            {name}
          </Check>
        ))}
      </fieldset>
    );
  };
}

/** Notes on a chart, or labels on a picture. One is written once it has its words and its place. */
function Placed({ value, onChange, needsY }: InputProps & { needsY: boolean }): ReactNode {
  const [rows, setRows] = useState(listOf(value) as Record<string, unknown>[]);
  const change = (index: number, key: string, text: string): void => {
    const next = [...rows];
    next[index] = { ...next[index], [key]: text === "" ? undefined : text };
    setRows(next);
    const whole = next.filter(
      ({ x, y, text: words }) => x !== undefined && words && (y !== undefined || !needsY),
    );
    onChange(
      orNothing(whole.map(({ x, y, text: words }) => ({ x: asNumber(x), y: asNumber(y), text: words }))),
    );
  };
  return (
    <div className="cb-placed">
      {[...[...rows, {}].entries()].flatMap(([index, row]) =>
        ["x", "y", "text"].map((key) => (
          <input
            key={`${index}${key}`}
            aria-label={`${key} ${index + 1}`}
            placeholder={key}
            value={String(row[key] ?? "")}
            onChange={({ target }) => change(index, key, target.value)}
          />
        )),
      )}
    </div>
  );
}

/** The type of property that suits a rule, or an input of its own. "code" is typed as an expression. */
function suit(
  rule: z.ZodType,
  isProse: boolean,
  names: string[] = [],
): Pick<Property, "type" | "choices"> | Input | "code" {
  const inner = rule instanceof z.ZodOptional ? (rule.unwrap() as z.ZodType) : rule;
  const takes = (value: unknown): boolean => inner.safeParse(value).success;
  const listed = [inner, ...(inner instanceof z.ZodUnion ? inner.options : [])].find(
    (one) => one instanceof z.ZodEnum,
  );
  const file = (input: InputProps): ReactNode => (
    <PropertyInput {...input} property={{ ...input.property, type: "file" }} />
  );
  if (listed && !takes(upload)) return { type: "choice", choices: listed.options };
  if (listed)
    return (input) => (
      <div>
        <PropertyInput {...input} property={{ ...input.property, type: "choice", choices: listed.options }} />
        <label htmlFor={`${input.id}-file`}>Or a file</label>
        {file({ ...input, id: `${input.id}-file` })}
      </div>
    );
  if (takes({ any: 1 })) return "code";
  if (takes(upload) && !takes("word")) return { type: "file" };
  if (takes(true) && takes(false) && !takes("word")) return { type: "boolean" };
  if (takes([{ x: 1, y: 1, text: "word" }]) && !takes([{}]))
    return (input) => <Placed {...input} needsY={!takes([{ x: 1, text: "word" }])} />;
  if (takes(["word"]) && names.length > 0 && names.length <= 24) return ticked(names);
  if (takes(["word"]) || takes([1, 1, 1, 1]))
    return typedAs(
      (text) => {
        const list = text
          .trim()
          .split(isProse ? /\s+\|\s+/ : /\s*[,;]\s*/)
          .filter(Boolean)
          // What an answer such as 2.000 means depends on the article's language.
          .map((one) => (isProse && /\.\d{3}$/.test(one) ? one : asNumber(one)));
        const value = list.length === 1 && takes(list[0]) ? list[0] : list;
        inner.parse(value);
        return value;
      },
      (value) => listOf(value).join(isProse ? " | " : ", "),
    );
  if (takes("word") && names.length > 0) return { type: "choice", choices: names };
  if (takes("word") && inner.safeParse(1).data !== 1) return { type: "string" };
  if (takes("word") || takes("auto")) return typedAs(asNumber);
  return takes(1) || takes(100) ? { type: "number" } : "code";
}

interface FieldsProps {
  title: string;
  shape: Record<string, z.ZodType>;
  codes: Codes;
  write(key: string, code: string | undefined): void;
  /** The names to pick from, for the attributes that have such. */
  offer(key: string): string[] | undefined;
  /** The article's state, for the attributes that follow it now. */
  names?: string[];
}

export function AttributeFields({ title, shape, codes, write, offer, names = [] }: FieldsProps): ReactNode {
  const { values, expressions } = sortOut(codes);
  const inputs: Record<string, Input> = {};
  const asCode = new Set<string>();
  const properties = Object.entries(shape).map(([id, rule]): Property => {
    const isNested = listOf(values[id]).some((one) => typeof one === "object" && one && !("text" in one));
    const isProse = id === "hint" || id === "answer";
    const suited = isNested ? "code" : suit(rule, isProse, offer(id));
    if (suited === "code") {
      asCode.add(id);
      values[id] = codes.get(id);
      delete expressions[id];
    }
    if (typeof suited === "function") inputs[id] = suited;
    const words = id.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    return {
      id,
      label: words.replace(/^./, (letter) => letter.toUpperCase()),
      description: rule.description?.replaceAll("`", ""),
      placeholder: isProse
        ? "One, or several | with bars between"
        : typeof suited === "object" && suited.choices && rule.safeParse(undefined).success
          ? "Automatic"
          : undefined,
      required: !rule.safeParse(undefined).success,
      ...(typeof suited === "object" ? suited : { type: suited === "code" ? "string" : "json" }),
    };
  });
  const change = (key: string, value: unknown): void => {
    if (asCode.has(key) && value !== undefined) parseExpression(String(value));
    write(key, asCode.has(key) ? (value as string | undefined) : toCode(value));
  };
  const binding = Object.keys(expressions).length > 0 ? { names, expressions, onBind: write } : undefined;
  return <PropertyPanel {...{ title, properties, values, inputs, binding }} onChange={change} />;
}
