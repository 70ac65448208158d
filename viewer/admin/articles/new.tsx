import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { api } from "../parts/api.ts";
import { Check, Field, Form } from "../parts/form.tsx";
import { toKebab } from "../parts/kebab.ts";
import { templates } from "./templates.ts";

/** Its tables are large, so they are fetched only for a title that needs them. */
async function slugFor(title: string): Promise<string> {
  return toKebab(
    /^[ -~]*$/.test(title) ? title : (await import("../../../schemas/slug.ts")).toSlugWords(title),
  );
}

export function NewArticle(): ReactNode {
  const [, navigate] = useLocation();
  const [title, setTitle] = useState("");
  const [typedSlug, setSlug] = useState<string>();
  const made = useQuery({
    queryKey: ["slug", title],
    queryFn: () => slugFor(title),
    placeholderData: (last) => last,
  });
  const shown = typedSlug ?? made.data ?? "";
  const create = async ({ template = "" }: Record<string, string>): Promise<void> => {
    const slug = typedSlug || (await slugFor(title)) || `article-${Date.now().toString(36)}`;
    const source = `---\ntitle: ${JSON.stringify(title)}\n---\n\n${templates[template]?.text ?? ""}`;
    await api(
      "PUT",
      `/articles/${encodeURIComponent(slug)}`,
      { source, status: "draft" },
      { "If-None-Match": "*" },
    );
    navigate(`/articles/${slug}`);
  };
  return (
    <Form submit="Create draft" onSubmit={create}>
      <Field label="Title" value={title} onChange={(event) => setTitle(event.target.value)} />
      <Field
        label="Slug"
        required={false}
        value={shown}
        onChange={(event) => setSlug(event.target.value)}
        hint={`It will be at /articles/${shown || "…"}`}
      />
      <fieldset>
        <legend>Start from</legend>
        {Object.entries(templates).map(([name, { line }], index) => (
          <Check key={name} type="radio" name="template" value={name} defaultChecked={index === 0}>
            <b>{name}</b> <small>{line}</small>
          </Check>
        ))}
      </fieldset>
    </Form>
  );
}
