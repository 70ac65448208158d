/** `<Map>`, `<Gallery>` and the like. Other sites have tags of these names, and those keep their words and publish. */

import type * as Mdast from "mdast";
import type { Definition } from "../../../../schemas/components/attributes.ts";
import { isError } from "../../../base/diagnostics.ts";
import { component, isBlank, paragraph, type Tag } from "../tree/nodes.ts";
import { createReport, type Report } from "../tree/report.ts";
import { readProps } from "./attributes.ts";
import { wordsInAttributes } from "./foreign-words.ts";

type Node = Mdast.RootContent;

const isImage = (node: Node): boolean => node.type === "image" || node.type === "imageReference";

export function buildFigure(tag: Tag, definition: Definition, children: Node[], report: Report): Node[] {
  const { name, attributes } = tag;
  const trial = createReport("");
  const { props } = readProps(tag, definition, trial);
  const problems = trial.list();
  const parts = children.flatMap((node): Node[] => (node.type === "paragraph" ? node.children : [node]));
  const images: Node[] =
    name === "Compare"
      ? ["before", "after"].flatMap((side) =>
          props[side]
            ? [
                {
                  type: "image",
                  url: String(props[side]),
                  alt: [props[`${side}Label`] ?? side, props.alt].filter(Boolean).join(": "),
                  position: tag.position,
                },
              ]
            : [],
        )
      : name === "Gallery"
        ? parts.filter(isImage)
        : [];
  const isWhole =
    name === "Gallery"
      ? images.length > 0
      : name === "Compare"
        ? images.length === 2
        : definition.knownBy?.some((key) => key in props) ||
          (name === "Map" && children.length === 0 && attributes.every((one) => one.name in props));
  const blocking = problems.find(isError) ?? (isWhole ? undefined : problems[0]);
  if (!isWhole || blocking) {
    const need = name === "Gallery" ? "Put pictures inside it." : 'Give it src="…" or data={[…]}.';
    report.warn(
      "unknown-component",
      `This <${name}> cannot be drawn, so only its content is shown. ${blocking?.message ?? need}`,
      tag.position?.start,
    );
    return [...wordsInAttributes(tag), ...children];
  }

  for (const { code, message, line = 1, column = 1 } of problems)
    report.warn(code, message, { line, column });
  const rest = children.flatMap((node): Node[] => {
    if (name !== "Gallery") return [node];
    const kept = (node.type === "paragraph" ? node.children : [node]).filter((one) => !isImage(one));
    return node.type !== "paragraph" ? kept : kept.every(isBlank) ? [] : [paragraph(kept)];
  });
  const { before: _, after: __, ...own } = props;
  const strange = wordsInAttributes({
    ...tag,
    attributes: attributes.filter((one) => !Object.hasOwn(definition.schema.shape, one.name)),
  });
  return [
    {
      ...component(
        name,
        images.length > 0 ? { ...own, images: images.length } : own,
        [...images, ...rest],
        tag,
      ),
      tag,
    },
    ...strange,
  ];
}
