const pattern =
  /^[ \t>]*(```|~~~).*?^[ \t>]*\1|`[^`\n]+`|(!\[[^\]]*\]\(<?|<img\s[^<>]*?src=["']|^\[[^\]\n]+\]: *(?=\S+\.(?:png|jpe?g|gif|webp|svg)\b))(https?:\/\/(?:[^\s"'<>()]|\([^\s()]*\))+)/gms;

/** The pictures that an article's source shows from other sites. Code is passed over. */
export function remotePictures(source: string): { url: string; from: number; to: number }[] {
  return [...source.matchAll(pattern)].flatMap(({ 2: head = "", 3: typed, index }) =>
    typed
      ? [
          {
            url: typed.replaceAll("&amp;", "&").replaceAll("\\&", "&"),
            from: index + head.length,
            to: index + head.length + typed.length,
          },
        ]
      : [],
  );
}

/** Fetched by the author's browser or command. The server never asks another site for anything. */
export async function fetchPicture(url: string): Promise<{ name: string; content: Blob }> {
  const response = await fetch(url, {
    credentials: "omit",
    referrerPolicy: "no-referrer",
    signal: AbortSignal.timeout(30_000),
  }).catch(() => undefined);
  const isPicture = response?.ok && /^image\/|octet-stream/.test(response.headers.get("Content-Type") ?? "");
  const content = isPicture && (await response?.blob().catch(() => undefined));
  if (content) return { name: new URL(url).pathname.split("/").at(-1) || "picture", content };
  const cause = !response
    ? "its site did not allow it, or did not answer"
    : response.ok
      ? "it is not a picture"
      : `its site answered ${response.status}`;
  throw new Error(`${url} was not copied: ${cause}. Save the picture yourself, and add the file.`);
}
