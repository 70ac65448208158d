import type { ReactNode } from "react";
import { useId } from "react";
import { type Identity, identitySchema } from "../../../schemas/site.ts";
import { uploadMedia } from "../parts/api.ts";
import { Problem } from "../parts/diagnostics.tsx";
import { Field, useAction } from "../parts/form.tsx";

interface Bound<Value> {
  value: Value;
  onChange(value: Value): void;
}

/** A value that was set through the API is offered too. */
export function Choice<Value extends string>({
  label,
  options,
  value,
  onChange,
}: Bound<Value> & { label: string; options: Record<string, string> }): ReactNode {
  const id = useId();
  return (
    <div className="cb-field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={({ target }) => onChange(target.value as Value)}>
        {Object.entries({ ...options, [value]: options[value] ?? value }).map(([key, name]) => (
          <option key={key} value={key}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}

export function PictureField({
  label,
  value,
  onChange,
}: Bound<string | null> & { label: string }): ReactNode {
  const send = useAction(async (file: File) => onChange((await uploadMedia(file, file.name)).url));
  return (
    <>
      <div className="cb-row cb-beside">
        <Field
          label={label}
          type="file"
          accept="image/*"
          required={false}
          aria-busy={send.isPending}
          onChange={({ target }) => target.files?.[0] && send.mutate(target.files[0])}
        />
        {value && (
          <>
            <img src={value} alt="" />
            <button
              type="button"
              aria-label={`Remove the ${label.toLowerCase()}`}
              onClick={() => onChange(null)}
            >
              Remove
            </button>
          </>
        )}
      </div>
      <Problem error={send.error} />
    </>
  );
}

function faultOf(url: string): string {
  const [issue] = identitySchema.shape.navigation.element.shape.url.safeParse(url).error?.issues ?? [];
  return issue ? `This address ${issue.message}` : "";
}

export function MenuField({ value, onChange }: Bound<Identity["navigation"]>): ReactNode {
  return (
    <fieldset className="cb-menu-field">
      <legend>Menu</legend>
      {value.map((item, at) => {
        const bind = (key: "label" | "url") => ({
          required: true,
          value: item[key],
          onChange: ({ target }: { target: { value: string } }) =>
            onChange(value.with(at, { ...item, [key]: target.value })),
        });
        return (
          // biome-ignore lint/suspicious/noArrayIndexKey: a row holds no state of its own.
          <div key={at}>
            <input
              aria-label={`Words of link ${at + 1}`}
              placeholder="About"
              dir="auto"
              maxLength={120}
              {...bind("label")}
            />
            <input
              aria-label={`Address of link ${at + 1}`}
              placeholder="/articles/about"
              maxLength={500}
              ref={(input) => input?.setCustomValidity(faultOf(item.url))}
              {...bind("url")}
            />
            <button
              type="button"
              aria-label={`Move link ${at + 1} up`}
              disabled={at === 0}
              onClick={() => onChange(value.toSpliced(at, 1).toSpliced(at - 1, 0, item))}
            >
              ↑
            </button>
            <button
              type="button"
              aria-label={`Remove link ${at + 1}`}
              onClick={() => onChange(value.toSpliced(at, 1))}
            >
              ×
            </button>
          </div>
        );
      })}
      <button
        type="button"
        disabled={value.length >= 12}
        onClick={() => onChange([...value, { label: "", url: "" }])}
      >
        Add a link
      </button>
      <small>
        An article with <code>listed: false</code> in its front matter is a page, and stays out of the lists.
      </small>
    </fieldset>
  );
}
