import type { ComponentProps, CSSProperties, ReactNode } from "react";
/** A part of a picture or a map: left, top, width and height, in percent. */
export type Area = [left: number, top: number, width: number, height: number];

export const everything: Area = [0, 0, 100, 100];

/** Shows `area` of a sheet as large as its box allows. The stylesheet works out the rest, so it needs no script. */
export function Lens({
  ratio,
  area,
  children,
  ...rest
}: { ratio: number; area: Area } & ComponentProps<"div">): ReactNode {
  const [left, top, width, height] = area.map((one) => one / 100) as Area;
  const style = {
    "--ratio": ratio,
    "--x": left + width / 2,
    "--y": top + height / 2,
    "--w": width,
    "--h": height,
  };
  const brief = Object.fromEntries(
    Object.entries(style).map(([name, value]) => [name, Number(value.toPrecision(5))]),
  );
  return (
    <div
      className="cb-lens"
      data-key="lens"
      data-zoomed={area === everything ? undefined : ""}
      style={brief as CSSProperties}
      {...rest}
    >
      {children}
    </div>
  );
}
