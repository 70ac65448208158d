/** A form made from a manifest's properties, for the editor and the workbench. */
import { type ReactNode, useId } from "react";
import type { Property } from "../../../../schemas/manifest.ts";
import { isHidden, propertyProblem } from "../../../components/properties.ts";
import { type InputProps, PropertyInput, wordsOf } from "./input.tsx";

interface PanelProps {
  title: string;
  properties: Property[];
  values: Record<string, unknown>;
  /** Undefined means the default. */
  onChange(id: string, value: unknown): void;
  /** In place of the input for a property's type. */
  inputs?: Record<string, (input: InputProps) => ReactNode>;
  /** In an article, a property can follow state instead: `expressions` holds those that do. */
  binding?: {
    names: string[];
    expressions: Record<string, string>;
    onBind(id: string, expression: string | undefined): void;
  };
}

export function PropertyPanel(panel: PanelProps): ReactNode {
  const { title, properties, values } = panel;
  const shown = properties.filter(
    (property, index) =>
      properties.findIndex(({ id }) => id === property.id) === index &&
      !isHidden(property, properties, values),
  );
  const groups = [...new Set(shown.map(({ group }) => wordsOf(group)))];
  return groups.map((group) => (
    <fieldset key={group ?? ""} className="cb-properties">
      <legend>{group ?? title}</legend>
      {shown
        .filter((property) => wordsOf(property.group) === group)
        .map((property) => (
          <Row key={property.id} {...panel} property={property} />
        ))}
    </fieldset>
  ));
}

function Row({
  property,
  values,
  onChange,
  binding,
  inputs,
}: PanelProps & { property: Property }): ReactNode {
  const id = useId();
  const label = wordsOf(property.label) ?? property.id;
  const expression = binding?.expressions[property.id];
  const value = values[property.id] ?? property.default;
  const problem = expression
    ? undefined
    : value === undefined
      ? property.required && "is required"
      : propertyProblem(property, value);
  return (
    <div className="cb-property">
      <label htmlFor={id}>{label}</label>
      {expression ? (
        <code>{expression}</code>
      ) : (
        (inputs?.[property.id] ?? ((input) => <PropertyInput {...input} />))({
          id,
          property,
          value,
          onChange: (next) => onChange(property.id, next),
        })
      )}
      {binding && (binding.names.length > 0 || expression) && (
        <select
          aria-label={`Source of ${label}`}
          value={expression ?? ""}
          onChange={({ target }) => binding.onBind(property.id, target.value || undefined)}
        >
          <option value="">Fixed</option>
          {[...new Set([...binding.names, ...(expression ? [expression] : [])])].map((name) => (
            <option key={name} value={name}>
              Follows {name}
            </option>
          ))}
        </select>
      )}
      {(problem || property.description) && (
        <small className={problem ? "cb-danger" : undefined}>
          {problem ? `It ${problem}.` : wordsOf(property.description)}
        </small>
      )}
    </div>
  );
}
