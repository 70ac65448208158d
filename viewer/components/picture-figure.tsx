import { Children, isValidElement, type ReactNode } from "react";
import { Caption } from "./figure.tsx";

export function Figure({
  number,
  caption,
  children,
}: {
  number: number;
  /** Without it, the caption is the `<figcaption>` among the children. */
  caption?: string;
  children: ReactNode;
}): ReactNode {
  const parts = Children.toArray(children);
  const written = parts
    .filter(isValidElement<{ children: ReactNode }>)
    .find(({ type }) => type === "figcaption");
  return (
    <figure>
      {parts.filter((part) => part !== written)}
      <Caption number={number}>{caption ?? written?.props.children}</Caption>
    </figure>
  );
}
