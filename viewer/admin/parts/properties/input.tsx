import { type ReactNode, useState } from "react";
import type { Property } from "../../../../schemas/manifest.ts";
import { choicesOf, limitsOf } from "../../../components/properties.ts";
import { inLanguage } from "../../../stage/props.ts";
import { isRecord } from "../../../stage/state/expression.ts";
import { uploadMedia } from "../api.ts";
import { Problem } from "../diagnostics.tsx";
import { useAction } from "../form.tsx";

/** A manifest's text in the author's own language. */
export function wordsOf(text: Property["label"]): string | undefined {
  return typeof text === "object" ? inLanguage(text, navigator.language) : text;
}

export interface InputProps {
  id: string;
  property: Property;
  value: unknown;
  onChange(value: unknown): void;
}

export function PropertyInput(input: InputProps): ReactNode {
  const { id, property, value, onChange } = input;
  // While a field has the focus it shows what was typed, which may not be a value yet.
  const [typing, setTyping] = useState<string>();
  const typed = (shown: string, read: (text: string) => unknown) => ({
    id,
    placeholder: wordsOf(property.placeholder),
    value: typing ?? shown,
    onBlur: () => setTyping(undefined),
    onChange({ target }: { target: HTMLInputElement | HTMLTextAreaElement }): void {
      setTyping(target.value);
      try {
        onChange(target.value === "" ? undefined : read(target.value));
        target.ariaInvalid = null;
      } catch {
        target.ariaInvalid = "true";
      }
    },
  });
  const text = typeof value === "object" ? "" : String(value ?? "");

  switch (property.type) {
    case "boolean":
      return (
        <input
          id={id}
          type="checkbox"
          checked={Boolean(value)}
          onChange={({ target }) => onChange(target.checked)}
        />
      );
    case "number":
    case "integer":
      return (
        <input
          type="number"
          {...limitsOf(property)}
          step={limitsOf(property).step ?? "any"}
          {...typed(text, Number)}
        />
      );
    case "color":
      return /^(?:#[\da-f]{6})?$/i.test(text) && typing === undefined ? (
        <input
          id={id}
          type="color"
          value={text || "#000000"}
          onChange={({ target }) => onChange(target.value)}
        />
      ) : (
        <input {...typed(text, String)} />
      );
    case "choice": {
      const choices = choicesOf(property);
      const chosen = choices.findIndex((choice) => choice.value === value);
      return (
        <select
          id={id}
          value={chosen}
          onChange={({ target }) => onChange(choices[Number(target.value)]?.value)}
        >
          {(chosen < 0 || (!property.required && property.default === undefined)) && (
            <option value={-1}>{(chosen < 0 && text) || wordsOf(property.placeholder)}</option>
          )}
          {choices.map((choice, index) => (
            <option key={JSON.stringify(choice)} value={index}>
              {wordsOf(choice.label) ?? String(choice.value)}
            </option>
          ))}
        </select>
      );
    }
    case "json":
      return (
        <textarea rows={3} spellCheck={false} {...typed(JSON.stringify(value, null, 2) ?? "", JSON.parse)} />
      );
    case "code":
      return <textarea rows={3} spellCheck={false} {...typed(text, String)} />;
    case "file":
      return <FileChooser {...input} />;
    default:
      return <input {...typed(text, String)} />;
  }
}

const accepted: Record<string, [offer: string, type: RegExp]> = {
  image: ["image/*", /^image\//],
  audio: ["audio/*", /^audio\//],
  video: ["video/*", /^video\//],
  json: [".json", /json/],
  folder: [".zip", /zip/],
};

function FileChooser({ id, property, value, onChange }: InputProps): ReactNode {
  const [language, setLanguage] = useState("");
  const [offer, wanted] = accepted[property.accept ?? ""] ?? [];
  const files = isRecord(value) ? value : value ? { "": value } : {};
  const sending = useAction(async (file: File) => {
    const { url, type } = await uploadMedia(file, file.name);
    if (wanted && !wanted.test(type)) throw new Error(`${file.name} is ${type}, but this takes ${offer}.`);
    onChange(language ? { ...files, [language]: url } : url);
  });
  return (
    <div className="cb-row">
      {Object.entries(files).map(([tag, url]) => (
        <a
          key={tag}
          href={String(url).startsWith("/media/") ? String(url) : undefined}
          target="_blank"
          rel="noreferrer"
        >
          {tag || "File"}
        </a>
      ))}
      {property.localized && (
        <input
          aria-label="Language of the next file"
          placeholder="Language"
          size={8}
          value={language}
          onChange={({ target }) => setLanguage(target.value.trim())}
        />
      )}
      <input
        id={id}
        type="file"
        accept={offer}
        onChange={({ target }) => target.files?.[0] && sending.mutate(target.files[0])}
      />
      <Problem error={sending.error} />
    </div>
  );
}
