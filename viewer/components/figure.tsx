import type { ReactNode } from "react";
import { say } from "../stage/words.ts";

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
      {number && <b>{`${say("Figure {number}", { number })}. `}</b>}
      {children}{" "}
      {anchor && (
        <a className="cb-copy" href={`#${anchor}`}>
          {say("Copy link")}
        </a>
      )}
    </figcaption>
  );
}
