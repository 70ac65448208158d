import { Children, isValidElement, type ReactNode } from "react";

interface CaptionProps {
  number?: number;
  /** The ID that the copy-link control points at. */
  anchor?: string;
  children?: ReactNode;
}

export function Caption({ number, anchor, children }: CaptionProps): ReactNode {
  if (!number && !anchor && ![children].flat().some(Boolean)) return null;
  return (
    <figcaption>
      {number && <b>Figure {number}. </b>}
      {children}{" "}
      {anchor && (
        <a className="cb-copy" href={`#${anchor}`}>
          Copy link
        </a>
      )}
    </figcaption>
  );
}

export function Figure({
  number,
  caption,
  children,
}: {
  number: number;
  /** Without it, the caption is the `<figcaption>` among the children. */
caption?: string; children: ReactNode; }): ReactNode {
  const parts = Children.toArray(children);
  const written = parts.filter(isValidElement<{ children: ReactNode }>).find(({ type }) => type === "figcaption");
  return (
    <figure>
      {parts.filter((part) => part !== written)}
      <Caption number={number}>{caption ?? written?.props.children}</Caption>
    </figure>
  );
}
