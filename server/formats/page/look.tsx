/** The site's colour and typeface, for any page's head. */
import type { ReactNode } from "react";
import type { Identity } from "../../../schemas/site.ts";
import type { Assets } from "../../base/build.ts";
import { accentsFor } from "./accent.ts";

/** How the names of each typeface's files start. Some set the headings too. */
const typefaces: Record<Identity["typeface"], { text: string; headings: string }> = {
  "source-serif": { text: "source-serif-4", headings: "inter" },
  literata: { text: "literata", headings: "inter" },
  plex: { text: "ibm-plex-sans", headings: "ibm-plex-sans" },
  atkinson: { text: "atkinson-hyperlegible-next", headings: "atkinson-hyperlegible-next" },
};

const cuts = {
  chrome: [],
  list: ["400-normal"],
  article: ["400-normal", "400-italic", "600-normal"],
};
export type Fonts = keyof typeof cuts;

/** The fonts to fetch before the first paint. */
export function Preloads({
  assets,
  identity,
  fonts,
  maths,
}: {
  assets: Assets;
  identity: Identity;
  fonts: Fonts;
  maths?: boolean;
}): ReactNode {
  const { text, headings } = typefaces[identity.typeface];
  const names = new Set([
    ...cuts[fonts].map((cut) => `${text}-latin-${cut}`),
    ...["400", "600"].map((weight) => `${headings}-latin-${weight}-normal`),
    ...(maths ? ["KaTeX_Main-Regular", "KaTeX_Math-Italic"] : []),
  ]);
  return [...names].map((font) => (
    <link key={font} rel="preload" as="font" href={assets[`${font}.woff2`]} crossOrigin="" />
  ));
}

export function accentStyle({ accent }: Identity): string {
  if (!accent) return "";
  const { light, dark } = accentsFor(accent);
  return `:root{--accent:light-dark(${light},${dark})}`;
}

/** The name of its style sheet among the assets, which lack one for the usual typeface. */
export function typefaceSheet({ typeface }: Identity): string {
  return `${typeface}.css`;
}

/** It goes after the page's other styles. */
export function Look({ assets, identity }: { assets: Assets; identity: Identity }): ReactNode {
  const sheet = assets[typefaceSheet(identity)];
  return (
    <>
      {sheet && <link rel="stylesheet" href={sheet} />}
      {identity.accent && <style>{accentStyle(identity)}</style>}
    </>
  );
}
