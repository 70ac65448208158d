/** oEmbed 1.0 (oembed.com): which widget an address means, and the markup that shows it. */
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import type { Placement } from "../../../schemas/packs.ts";
import { notFound, Refusal } from "../../base/refusal.ts";
import type { RenderedWidget } from "../../formats/page/widget.tsx";

export interface Wanted {
  slug: string;
  widget?: string;
  maxWidth: number;
  maxHeight: number;
}

export const widgetPattern = /^ww_[0-9a-z]{1,8}(?:-\d{1,4}){0,8}$/;

export function readWanted(query: Record<string, string | undefined>, origins: string[]): Wanted {
  const { url = "", format = "json", maxwidth, maxheight } = query;
  if (format !== "json") throw new Refusal(501, "bad-format", "Only JSON is offered. Use format=json.");
  if (!URL.canParse(url))
    throw new Refusal(
      400,
      "bad-request",
      '"url" must be the whole address of an article, with #ww_0 or the like for a widget.',
    );
  const { host, pathname, hash } = new URL(url);
  const [, article, slug = article, widget = hash.slice(1)] =
    /^\/(?:articles\/([\w-]+)|embed\/([\w-]+)\/([\w-]+))$/.exec(pathname) ?? [];
  if (!slug || !origins.some((origin) => new URL(origin).host === host))
    throw notFound("That is not the address of an article or a widget on this site.");
  const limit = (given?: string): number => (Number(given) >= 1 ? Math.floor(Number(given)) : Infinity);
  return {
    slug,
    widget: widget.startsWith("ww_") ? widget : undefined,
    maxWidth: limit(maxwidth),
    maxHeight: limit(maxheight),
  };
}

const usualHeights: Record<string, number> = {
  Visual: 400,
  Chart: 420,
  Map: 460,
  Compare: 470,
  Gallery: 470,
  Timeline: 400,
  Table: 400,
  Video: 400,
  Form: 240,
};

/** A close guess, for sites that drop the script which makes it exact. */
function estimateHeight({ shape }: RenderedWidget, width: number, placement?: Placement | null): number {
  const inner = Math.max(width - 24, 100);
  const preferred = placement?.dimensions;
  const fitted = preferred && preferred.height * Math.min(1, inner / preferred.width);
  const own = shape.height ?? fitted ?? usualHeights[shape.kind] ?? 60;
  const caption = 12 + 21 * Math.ceil(((shape.caption + 10) * 7) / inner);
  const controls = 56 * Math.ceil((shape.controls * 200) / inner);
  return Math.ceil(own + caption + controls + 64);
}

export function describeWidget(
  src: string,
  rendered: RenderedWidget,
  { maxWidth, maxHeight }: Wanted,
  placement?: Placement | null,
): { html: string; width: number; height: number } {
  const width = Math.min(maxWidth, 720);
  const height = Math.min(maxHeight, estimateHeight(rendered, width, placement));
  const frame = createElement("iframe", {
    src,
    title: rendered.title,
    width,
    height,
    loading: "lazy",
    allow: placement?.allow || undefined,
    style: { border: 0, maxWidth: "100%", maxHeight: maxHeight < Infinity ? maxHeight : undefined },
  });
  const script = createElement("script", { type: "module", src: new URL("/embed.js", src).href });
  return { html: renderToStaticMarkup(frame) + renderToStaticMarkup(script), width, height };
}
