/** Starts an exported article from what its page holds. */

import { type CarriedFiles, type Parcel, startDocument } from "../../schemas/parcel.ts";
import { startArticle } from "../page/article.ts";
import type { MemoryOptions } from "../page/memory/memory.ts";
import { enableThemeSwitch } from "../page/theme.ts";
import { type Contents, mediaId, readData } from "./contents.ts";
import { supplyMedia } from "./media.ts";

/** A long text is kept apart, once for all the packs that have it. */
const withShared = (_: string, value: { shared?: string } | null): unknown =>
  typeof value?.shared === "string" && value.shared.startsWith("cb-text-") ? readData(value.shared) : value;

export function startCopy(article: HTMLElement, contents: Contents, where: MemoryOptions): Promise<unknown> {
  const { runtime, packs, forPacks } = contents;
  const open = (frame: HTMLIFrameElement, url: string): void => {
    const parcel = readData<Parcel>(packs[/\/packs\/[^/]+\/[^/]+\//.exec(url)?.[0] ?? ""] ?? "cb-none");
    // A frame that is left empty never says hello, and so its snapshot stays.
    if (!parcel) return;
    const media = forPacks.map((hash) => readData<CarriedFiles>(mediaId(hash)));
    frame.srcdoc = startDocument({
      ...parcel,
      files: Object.assign(JSON.parse(JSON.stringify(parcel.files), withShared), ...media),
      url,
      runtime,
    });
  };
  enableThemeSwitch();
  supplyMedia(article, contents);
  return startArticle(article, where, { open });
}
