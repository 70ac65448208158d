import { type CSSProperties, type ReactNode, useContext, useEffect, useState } from "react";
import type { VisualAttributes } from "../../schemas/components.ts";
import type { Placement } from "../../schemas/packs.ts";
import { frameBox, toConfig } from "../stage/placing.ts";
import { fetchPlacement } from "../stage/shared.ts";
import { say } from "../stage/words.ts";
import { Caption } from "./figure.tsx";
import { slot } from "./logic.tsx";
import { PageContext } from "./page-context.ts";
import type { Bound } from "./scope.ts";
import { binding, useInitial, useWidgetId } from "./use-scope.ts";
import { useStage } from "./use-stage.ts";

export interface VisualProps extends VisualAttributes, Pick<Bound<unknown>, "bound"> {
  /** The figure's number, shown before its caption. */
  number?: number;
  /** A caption with formatting. */
  children?: ReactNode;
}

/** Undefined while it is being looked up. */
function usePlacement({ id, version, widget = "" }: VisualProps): Placement | null | undefined {
  const { placements, host = "" } = useContext(PageContext);
  const [fetched, setFetched] = useState<Placement | null>();
  useEffect(() => {
    if (placements) return;
    let wanted = true;
    fetchPlacement(host, id, version).then((placement) => wanted && setFetched(placement));
    return () => {
      wanted = false;
    };
  }, [placements, host, id, version]);
  return placements ? (placements[widget] ?? null) : fetched;
}

export function Visual(props: VisualProps): ReactNode {
  const { id, version, height, number, children, bound, print } = props;
  const widget = useWidgetId(props.widget);
  const initial = useInitial<VisualProps>(props);
  const caption = slot(props, "caption");
  const picture = print?.includes("/") ? print : undefined;
  const { printing } = useContext(PageContext);
  const placement = usePlacement(props);
  useStage();
  const preferred = placement?.dimensions && { "--preferred-width": `${placement.dimensions.width}px` };
  return (
    <figure
      id={widget}
      className="cb-visual"
      style={preferred as CSSProperties}
      data-state={placement === null ? "failed" : "waiting"}
      data-visual={JSON.stringify(toConfig(initial, placement))}
      {...(bound?.props && binding("Visual", { bound: { props: bound.props } }))}
    >
      <div className="cb-frame" style={frameBox(height, placement)}>
        {placement?.snapshot ? (
          <img
            className="cb-snapshot"
            src={placement.snapshot}
            alt={placement.description ?? placement.title}
            loading={printing ? "eager" : "lazy"}
          />
        ) : (
          <div className="cb-placeholder">
            <strong>{placement?.title ?? [id, version].filter(Boolean).join(" ")}</strong>
            <span>
              {placement === null
                ? say("This visual is not available.")
                : (placement?.description ?? say("Interactive visual"))}
            </span>
          </div>
        )}
        {placement && <span className="cb-failed">{say("The interactive version did not load.")}</span>}
      </div>
      {picture && (
        <img
          className="cb-print-picture"
          src={picture}
          alt={placement?.description ?? placement?.title ?? ""}
        />
      )}
      <Caption number={number} anchor={widget}>
        {caption}
        {caption && children ? " " : ""}
        {children}
      </Caption>
    </figure>
  );
}
