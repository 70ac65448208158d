import type { ReactNode } from "react";
import type { CueAttributes } from "../../schemas/components.ts";
import type { Bound } from "./scope.ts";
import { binding, useInitial } from "./use-scope.ts";
import { useStage } from "./use-stage.ts";

export interface CueProps extends CueAttributes, Pick<Bound<unknown>, "bound"> {
  children?: ReactNode;
}

export function Cue({ children, ...cue }: CueProps): ReactNode {
  useStage();
  const { set, bind, ...sent } = useInitial<CueAttributes>(cue);
  const data = { "data-cue": JSON.stringify(sent), ...((cue.bound || set || bind) && binding("Cue", cue)) };
  if (cue.when === "click") {
    return (
      <button type="button" className="cb-cue" {...data}>
        {children ?? cue.name ?? cue.marker ?? cue.click}
      </button>
    );
  }
  return (
    <span className="cb-cue" {...data}>
      {children}
    </span>
  );
}
