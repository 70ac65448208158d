/** Turns a compiled tree into a page, on a job thread. */

import type * as Hast from "hast";
import { type Jsx, toJsxRuntime } from "hast-util-to-jsx-runtime";
import { type ComponentType, createElement, type ReactNode } from "react";
import { Fragment, jsx, jsxs } from "react/jsx-runtime";
import { renderToStaticMarkup } from "react-dom/server";
import { Chart } from "../../../viewer/components/chart/chart.tsx";
import { Cue } from "../../../viewer/components/cue.tsx";
import { displays } from "../../../viewer/components/displays.ts";
import * as layout from "../../../viewer/components/layout.tsx";
import * as logic from "../../../viewer/components/logic.tsx";
import { PageContext } from "../../../viewer/components/page-context.ts";
import { Lit, Picture } from "../../../viewer/components/picture.tsx";
import { Figure } from "../../../viewer/components/picture-figure.tsx";
import { Compare, Gallery, Timeline } from "../../../viewer/components/pictures.tsx";
import { Anchor, Code, Diagram, Embed, Listing, Maths, Note } from "../../../viewer/components/prose.tsx";
import { Gap, Part, Question, Score } from "../../../viewer/components/question.tsx";
import { Pinned, Scrolly, Step, Still } from "../../../viewer/components/scrolly.tsx";
import { ScopeContext } from "../../../viewer/components/use-scope.ts";
import { controls } from "../../../viewer/components/views.ts";
import { Visual } from "../../../viewer/components/visual.tsx";
import { initialValues } from "../../../viewer/stage/state/model.ts";
import type { Document } from "../article/pipeline.ts";
import { componentElement } from "../article/tree/nodes.ts";
import { readTree } from "../article/tree/packed.ts";
import { visit } from "../article/tree/visit.ts";
import { inLanguage } from "../language.ts";
import { MapFigure } from "../map/map.tsx";
import { sizeForPaper, sizeName, sourcesFor } from "../media/sizes.ts";
import { ArticlePage } from "./article.tsx";
import { findPicture } from "./article-meta.tsx";
import { fillFigures } from "./figure-data.ts";
import type { RenderInput } from "./input.ts";
import { settleNotes } from "./notes.ts";
import { toHtml } from "./shell.tsx";

const drawn = {
  ...controls,
  ...displays,
  Chart,
  Compare,
  Gallery,
  Map: MapFigure,
  Timeline,
};
const { Text, If, For, On } = logic;
const components: Record<string, unknown> = {
  ...Object.fromEntries(Object.entries(drawn).map(([name, view]) => [name, logic.hosted(name, view)])),
  ...layout,
  ...{ Anchor, Code, Cue, Diagram, Listing, Embed, Figure, For, If, Maths, Note, On, Text, Visual },
  ...{ Lit, Picture, Pinned, Scrolly, Step, Still },
  ...{ Gap, Part, Question, Score },
};

const Placeholder = (): null => null;

/** Makes real elements of our components, since `<Scrolly>` tells its children apart by their types. */
function withComponents(make: typeof jsx): Jsx {
  return (type, props, key) => {
    const use = type === Placeholder ? (props.node as Hast.Element).data?.use : undefined;
    if (!use) return make(type as "div", props, key);
    const component = components[use.name] as ComponentType<object>;
    return createElement(component, { ...use.props, key }, props.children as ReactNode);
  };
}

function toReact(tree: Hast.Nodes): ReactNode {
  return toJsxRuntime(tree, {
    Fragment,
    jsx: withComponents(jsx),
    jsxs: withComponents(jsxs),
    components: { [componentElement]: Placeholder } as object,
    passNode: true,
    ignoreInvalidStyle: true,
  });
}

/** A tree with no page round it and no packs in it, such as a README. */
export function renderBody(tree: string): string {
  const { body }: Document = readTree(tree);
  return renderToStaticMarkup(<PageContext value={{ placements: {} }}>{toReact(body)}</PageContext>);
}

/** An image that has its box before it loads shifts nothing. */
function sizeImages(body: Hast.Root, sizes: RenderInput["imageSizes"], view: RenderInput["view"]): void {
  visit(body, "element", ({ tagName, properties }) => {
    if (tagName === "img" && view === "read") properties.loading = "lazy";
    const hash =
      tagName === "img" ? /\/media\/(\w{64})(?:\.\w+)?$/.exec(String(properties.src))?.[1] : undefined;
    const size = hash && sizes[hash];
    if (!size) return;
    properties.alt ||= size.alt ?? "";
    const forPaper = view === "print" && !("dataZoomed" in properties) && sizeForPaper(size);
    if (forPaper) properties.src = `/media/${hash}${sizeName(forPaper)}`;
    if ((view === "read" || view === "preview") && !properties.srcSet)
      Object.assign(properties, sourcesFor(hash, size));
    if (properties.height) return;
    properties.width ??= size.width;
    if (Number(properties.width) > 0)
      properties.height = Math.round((Number(properties.width) * size.height) / size.width);
  });
}

export function renderArticle(
  { tree, placements, videoHosts, imageSizes, tables, ...page }: RenderInput,
  Page = ArticlePage,
): Uint8Array<ArrayBuffer> {
  const {
    cover,
    title,
    body,
    headings,
    hasMaths,
    fences,
    model,
    exposed: results,
  }: Document = readTree(tree);
  sizeImages(body, imageSizes, page.view);
  if (cover) sizeImages({ type: "root", children: [cover] }, imageSizes, page.view);
  if (cover)
    Object.assign(cover.properties, { loading: undefined, sizes: cover.properties.srcSet && "100vw" });
  const locale = page.frontMatter.lang ?? "en";
  inLanguage(locale, () => fillFigures(body, tables));
  settleNotes(body);
  const exposed = {
    ...results,
    ...Object.fromEntries(Object.entries(placements).map(([id, placement]) => [id, placement?.exposed])),
  };
  const lookup = model ? initialValues(model, locale, exposed) : () => undefined;
  const heading = title && {
    id: String(title.properties.id),
    content: toReact({ type: "root", children: title.children }),
  };
  return toHtml(
    <PageContext
      value={{ placements, videoHosts, printing: page.view === "print", published: page.view === "read" }}
    >
      <ScopeContext value={{ lookup, locale, suffix: "", depth: 0, room: { items: 5000 } }}>
        <Page
          {...page}
          picture={findPicture(tree, placements)}
          heading={heading}
          cover={cover && toReact(cover)}
          headings={headings}
          hasMaths={hasMaths}
          fences={fences}
          model={model && { ...model, exposed }}
        >
          {toReact(body)}
        </Page>
      </ScopeContext>
    </PageContext>,
    locale,
  );
}
