import type { ReactNode } from "react";
import { ownName } from "../../../schemas/site.ts";
import type { Placements, RenderInput } from "./input.ts";
import { toRecord } from "./record.ts";

/** The first picture of a kind that link previews can show, else the first snapshot. */
export function findPicture(tree: string, placements: Placements): string | undefined {
  const snapshots = Object.values(placements).flatMap((placement) => placement?.snapshot ?? []);
  return (
    /\/media\/[0-9a-f]{64}\.(?:png|jpe?g|webp|gif)/.exec(tree)?.[0] ??
    snapshots.find((url) => /\.png$/i.test(url)) ??
    snapshots[0]
  );
}

/** Open Graph for link previews, and Highwire tags for scholarly indexes and reference managers. */
export function ArticleMeta({
  frontMatter,
  publication,
  picture: first,
  identity,
}: Pick<RenderInput, "frontMatter" | "publication" | "identity"> & { picture?: string }): ReactNode {
  const { title, authors, date, url } = toRecord(frontMatter, publication);
  const pictures = [frontMatter.image, first, identity.logo].flatMap((one) => one || []);
  const picture = pictures.find((one) => !one.endsWith(".svg")) ?? pictures[0];
  const image = picture && URL.canParse(picture, url) ? new URL(picture, url).href : undefined;
  const openGraph = {
    "og:type": "article",
    "og:title": title,
    "og:description": frontMatter.description,
    "og:url": url,
    "og:image": image,
    "article:published_time": date,
  };
  const named = [
    ["twitter:card", image && !image.endsWith(".svg") ? "summary_large_image" : "summary"],
    ["citation_title", title],
    ...[...new Set(authors)].map((author) => ["citation_author", author]),
    ["citation_publication_date", date?.replaceAll("-", "/")],
    ["citation_publisher", ownName(identity)],
    ["citation_language", frontMatter.lang],
    ["citation_fulltext_html_url", url],
    ["citation_pdf_url", `${url}/export.pdf`],
  ];
  return (
    <>
      <link rel="canonical" href={url} />
      <link
        rel="alternate"
        type="application/json+oembed"
        href={new URL(`/oembed?${new URLSearchParams({ url })}`, url).href}
      />
      {Object.entries(openGraph).map(
        ([key, value]) => value && <meta key={key} property={key} content={value} />,
      )}
      {named.map(([key, value]) => value && <meta key={`${key} ${value}`} name={key} content={value} />)}
    </>
  );
}
