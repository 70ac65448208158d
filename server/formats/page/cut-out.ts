/** Cuts an article's tree down to one widget, and what that widget needs in order to work. */

import type * as Hast from "hast";
import { toString as textOf } from "hast-util-to-string";
import type { Asked } from "../../../viewer/stage/questions/question.ts";
import { element, text } from "../article/html/mentions.ts";
import type { Document } from "../article/pipeline.ts";
import { isControl } from "../article/tree/kinds.ts";
import type { Use } from "../article/tree/nodes.ts";
import { visit } from "../article/tree/visit.ts";

export interface CutOut {
  body: Hast.Root;
  use: Use;
  caption: string;
  /** How many controls come with it. */
  controls: number;
  usesHandlers: boolean;
}

interface Found {
  node: Hast.Element;
  use: Use;
  /** The `<For>` components round it, outermost first. */
  lists: Hast.Element[];
  inForm: boolean;
}

function survey(parent: Hast.Parents, lists: Hast.Element[] = [], inForm = false): Found[] {
  return parent.children.flatMap((node) => {
    if (node.type !== "element") return [];
    const use = node.data?.use;
    const inner = survey(
      node,
      use?.name === "For" ? [...lists, node] : lists,
      inForm || use?.name === "Form",
    );
    return use ? [{ node, use, lists, inForm }, ...inner] : inner;
  });
}

const namesIn = (expressions: unknown): string[] =>
  [...JSON.stringify(expressions ?? null).matchAll(/\["name","([^"]+)"\]/g)].map(([, name = ""]) => name);

const readByTask = (use?: Use): string[] =>
  ((use?.props.asked as Asked | undefined)?.reads ?? []).map((path) => path.split(".")[0] ?? "");

/** The state that a widget shows, directly or through derived values. */
function stateBehind(nodes: Hast.Element[], { model }: Document): Set<string> {
  const names = new Set<string>();
  for (const node of nodes)
    visit(node, "element", ({ data }) => {
      for (const name of [...namesIn(data?.use?.props.bound), ...readByTask(data?.use)]) names.add(name);
    });
  const derived = new Map(model?.derived);
  for (const name of names) for (const input of namesIn(derived.get(name))) names.add(input);
  return names;
}

/** `id` may have the suffix of an item in a `<For>`. */
export function cutOut(document: Document, id: string): CutOut | undefined {
  const [base, ...suffix] = id.split("-");
  const all = survey(document.body);
  const found = all.find(({ use }) => use.props.widget === base);
  if (!found || found.lists.length !== suffix.length) return undefined;
  const { node, use, lists } = found;
  const inside = new Set(survey(node).map((one) => one.node));
  const others = all.filter((one) => one !== found && !inside.has(one.node) && one.lists.length === 0);

  /** As on the stage: a pack's name means the nearest such visual above, else the first below. */
  const means = (target: unknown, from: Found): boolean => {
    const named = all.filter((one) => one.use.name === "Visual" && one.use.props.id === target);
    const above = named.findLast((one) => all.indexOf(one) < all.indexOf(from));
    return target === base || (above ?? named[0]) === found;
  };
  const retarget = (one: Found, children: Hast.ElementContent[]): Hast.Element => {
    const props = { ...one.use.props };
    for (const key of ["target", "source"])
      if (props[key]) props[key] = means(props[key], one) ? base : "ww_";
    return { ...one.node, children, data: { use: { name: one.use.name, props } } };
  };
  const alone = (list: Hast.Element, children: Hast.Element[]): Hast.Element => ({ ...list, children });

  // A task comes with the visuals that it is answered in.
  const worked = others
    .filter((one) => one.use.name === "Visual" && readByTask(use).includes(String(one.use.props.widget)))
    .map((one) => one.node);
  const state = stateBehind([node, ...worked, ...lists.map((list) => alone(list, []))], document);
  const drives = (one: Found): boolean => {
    const { bind, target, set, bound } = one.use.props;
    const written = Object(bound).set?.[0] === "object" ? Object.fromEntries(Object(bound).set[1]) : set;
    const roots = [String(bind ?? ""), ...Object.keys(written ?? {})].map(
      (path) => path.split(/[.[]/)[0] ?? "",
    );
    return means(target, one) || roots.some((root) => state.has(root));
  };
  const controls = others.filter((one) => isControl(one.use) && !one.inForm && drives(one));
  const opening = others.find(
    (one) => one.use.name === "Cue" && !isControl(one.use) && means(one.use.props.target, one),
  );
  const wiring = [...(opening ? [opening] : []), ...others.filter((one) => one.use.name === "On")];

  const row = controls.flatMap((one) => [retarget(one, one.node.children), text(" ")]);
  const children = [
    ...wiring.map((one) => retarget(one, [])),
    ...worked,
    lists.reduceRight((inner, list) => alone(list, [inner]), node),
    ...(row.length > 0 ? [element("p", { className: ["cb-controls"] }, ...row)] : []),
  ];
  const body: Hast.Root = { type: "root", children };
  return {
    body,
    use,
    caption: `${use.props.caption ?? ""} ${use.name === "Visual" ? textOf(node) : ""}`.trim(),
    controls: controls.length,
    usesHandlers: survey(body).some((one) => one.use.props.handler),
  };
}
