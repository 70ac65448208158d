/** The uploaded files, as the dashboard and the editor both show them. */
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import type { LibraryItem } from "../../../../schemas/media.ts";
import { api, usePaged } from "../api.ts";
import { ConfirmButton, DialogButton } from "../dialog.tsx";
import { Field, Form, Search } from "../form.tsx";
import { List } from "../loaded.tsx";
import { inBytes } from "../page.tsx";

interface LibraryProps {
  onInsert?(item: LibraryItem): void;
}

export function Library({ onInsert }: LibraryProps): ReactNode {
  const [search, setSearch] = useState("");
  return (
    <>
      <Search label="Find a file" value={search} onChange={setSearch} />
      <List
        query={usePaged<LibraryItem>(`/media?q=${encodeURIComponent(search)}`, "media")}
        empty={search ? "No file matches." : "There are no files yet. Drop one into an article."}
      >
        {(items) => (
          <ul className="cb-cards cb-library">
            {items.map((item) => (
              <Card key={item.url} item={item} onInsert={onInsert} />
            ))}
          </ul>
        )}
      </List>
    </>
  );
}

function Card({ item, onInsert }: { item: LibraryItem } & LibraryProps): ReactNode {
  const { url, thumbnail, alt, size, width, height, articles } = item;
  const ending = url.split(".").at(-1)?.toUpperCase();
  const name = item.name || `${ending} file`;
  const used = articles.map(({ title }) => title).join(", ");
  return (
    <li aria-label={name}>
      <div className="cb-thumb">{thumbnail ? <img src={thumbnail} alt={alt} loading="lazy" /> : ending}</div>
      <a href={url} target="_blank" rel="noopener">
        <b>{name}</b>
      </a>
      <small>{[width && `${width} × ${height}`, inBytes(size), alt].filter(Boolean).join(" · ")}</small>
      <small>
        {articles.length === 0 ? "Not used" : "Used in "}
        {articles.map(({ slug, title }, index) => (
          <span key={slug}>
            {index > 0 && ", "}
            <Link href={`/articles/${slug}`}>{title}</Link>
          </span>
        ))}
      </small>
      <div className="cb-row">
        {onInsert && (
          <button type="button" onClick={() => onInsert(item)}>
            Insert
          </button>
        )}
        {thumbnail && (
          <DialogButton label="Alt text" title={`Describe ${name}`}>
            {(close) => (
              <Form submit="Save" onSubmit={(fields) => api("PATCH", url, fields).then(close)}>
                <Field
                  label="What it shows"
                  name="alt"
                  defaultValue={alt}
                  required={false}
                  maxLength={1000}
                  hint="Read out wherever an article gives the picture no words of its own."
                />
              </Form>
            )}
          </DialogButton>
        )}
        <ConfirmButton
          label="Delete"
          title={`Delete ${name}?`}
          onConfirm={() => api("DELETE", `${url}?force=${articles.length > 0}`)}
        >
          {used && `It will be missing from ${used}. `}This cannot be undone.
        </ConfirmButton>
      </div>
    </li>
  );
}
