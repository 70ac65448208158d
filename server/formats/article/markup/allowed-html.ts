/** The HTML that an article may hold. Nothing here can run script, take input or leave its own box. */
import type { Schema } from "hast-util-sanitize";
import { componentElement } from "../tree/nodes.ts";

const words = (list: string): string[] => list.trim().split(/\s+/);

export const svgElements =
  words(`svg g defs marker linearGradient radialGradient stop clipPath path circle ellipse
  line polygon polyline rect text tspan desc`);

const mathElements =
  words(`math mi mn mo ms mtext mrow mfrac msqrt mroot msub msup msubsup munder mover munderover
  mtable mtr mtd mstyle semantics annotation`);

export const allowedElements = [
  ...words(`a abbr address article aside audio b bdi bdo big blockquote br caption center cite code col colgroup dd del
    details dfn div dl dt em figcaption figure font footer h1 h2 h3 h4 h5 h6 header hgroup hr i img ins kbd li mark ol p
    picture pre q rp rt ruby s samp section small source span strike strong sub summary sup table tbody td tfoot th thead
    time tr track tt u ul var video wbr`),
  ...svgElements,
  ...mathElements,
];

const svgAttributes =
  words(`viewBox preserveAspectRatio d points x y x1 y1 x2 y2 cx cy r rx ry dx dy offset opacity fill
  fillOpacity fillRule stroke strokeWidth strokeOpacity strokeLineCap strokeLineJoin strokeDashArray stopColor stopOpacity
  fontSize fontFamily fontWeight fontStyle textAnchor dominantBaseline clipPath markerStart markerEnd markerWidth
  markerHeight refX refY orient gradientUnits`);

const media = words("src controls loop muted playsInline poster preload");

export const schema: Schema = {
  tagNames: [...allowedElements, "input", componentElement],
  attributes: {
    "*": words("id className style title lang dir align width height hidden ariaLabel ariaHidden"),
    ...Object.fromEntries(
      svgElements.map((name) => [
        name,
        name === "svg" ? [...svgAttributes, "role"] : [...svgAttributes, "transform"],
      ]),
    ),
    a: ["href", "name"],
    audio: media,
    blockquote: ["cite"],
    col: ["span"],
    colgroup: ["span"],
    details: ["open"],
    font: ["color"],
    img: words("src srcSet sizes alt"),
    input: ["checked"],
    li: ["value"],
    math: ["display"],
    ol: words("start reversed type"),
    source: words("src srcSet sizes type media"),
    td: words("colSpan rowSpan vAlign"),
    th: words("colSpan rowSpan vAlign scope"),
    time: ["dateTime"],
    track: words("src kind srcLang label default"),
    video: media,
  },
  // Only task lists make inputs.
  required: { input: { type: "checkbox", disabled: true } },
  protocols: {
    href: words("http https mailto tel ftp irc ircs xmpp"),
    cite: words("http https"),
    src: words("http https data"),
    poster: words("http https data"),
  },
  ancestors: Object.fromEntries(svgElements.filter((name) => name !== "svg").map((name) => [name, ["svg"]])),
  clobber: [],
  strip: ["script", "style", "template"],
};

/** No position, transform, shadow or outline: with those, text could be laid over the site's own controls. */
export const allowedStyles = new RegExp(
  `^(?:${words(`color background background-color font(?:-[a-z]+)* line-height letter-spacing word-spacing
    text-(?:align|decoration|transform|indent) white-space word-break vertical-align (?:min-|max-)?(?:width|height)
    aspect-ratio object-fit (?:margin|padding)(?:-[a-z]+)* border(?!-image)(?:-[a-z]+)* display float clear
    flex(?:-[a-z]+)? (?:justify|align)-[a-z]+ (?:row-|column-)?gap grid-template-columns grid-column columns
    list-style-type overflow(?:-[xy])? opacity fill stroke stroke-width`).join("|")})$`,
);
