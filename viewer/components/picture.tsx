import { Children, type ComponentProps, cloneElement, isValidElement, type ReactNode } from "react";
import { percent } from "./data-figure.tsx";
import { Caption } from "./figure.tsx";
import type { Area } from "./lens.tsx";
import { everything, Lens } from "./lens.tsx";

interface PictureProps {
  zoom?: Area;
  spotlight?: Area;
  labels?: { x: number; y: number; text: string }[];
  caption?: string;
  children?: ReactNode;
}

/** An image that a story pins. */
export function Picture({
  zoom = everything,
  spotlight,
  labels = [],
  caption,
  children,
}: PictureProps): ReactNode {
  const image = Children.toArray(children).find(isValidElement<ComponentProps<"img">>);
  const [left, top, width, height] = (spotlight ?? everything).map(percent);
  return (
    <figure className="cb-view cb-picture">
      <div className="cb-drawing">
        <Lens ratio={Number(image?.props.width) / Number(image?.props.height) || 1.5} area={zoom}>
          <div className="cb-sheet-of">
            <div data-fixed="">{image && cloneElement(image, { sizes: image.props.srcSet && "250vw" })}</div>
            <div className="cb-spotlight" style={{ left, top, width, height, opacity: spotlight ? 1 : 0 }} />
            {labels.map(({ x, y, text }) => (
              <span
                key={`${x} ${y}`}
                data-key={`${x} ${y} ${text}`}
                className="cb-pin"
                data-end={x > zoom[0] + zoom[2] * 0.6 ? "" : undefined}
                style={{ left: percent(x), top: percent(y) }}
              >
                <span>{text}</span>
              </span>
            ))}
          </div>
        </Lens>
      </div>
      <Caption>{caption}</Caption>
    </figure>
  );
}

/** Code or a table, with some of its lines or rows lit. They are counted from 1. */
export function Lit({ lit = [], children }: { lit?: number[]; children?: ReactNode }): ReactNode {
  const parts = `[data-lit="${lit}"] :is(.line,tbody tr)`;
  return (
    <div className="cb-drawing cb-lit" data-lit={lit.length > 0 ? String(lit) : undefined}>
      <div data-fixed="">{children}</div>
      {lit.length > 0 && <style>{`${parts}:is(${lit.map((line) => `:nth-child(${line})`)}){--lit:1}`}</style>}
    </div>
  );
}
