import {
  Children,
  type ComponentType,
  type CSSProperties,
  isValidElement,
  type ReactElement,
  type ReactNode,
} from "react";
import { Fragment } from "react/jsx-runtime";
import { Cue, type CueProps } from "./cue.tsx";
import { Visual } from "./visual.tsx";

const isMarker = (node: ReactNode): boolean =>
  isValidElement<CueProps>(node) && node.type === Cue && node.props.when !== "click";
const isEmptyMarker = (node: ReactNode): boolean =>
  isMarker(node) && isValidElement<CueProps>(node) && !node.props.children;

/** A step runs from one cue to the next. Cues in a row share a step; with no such cues, each child is one. */
function toSteps(nodes: ReactNode[]): ReactNode[][] {
  if (!nodes.some(isMarker)) return nodes.map((node) => [node]);
  const steps: ReactNode[][] = [];
  for (const node of nodes) {
    const step = steps.at(-1);
    if (step && (!isMarker(node) || step.every(isEmptyMarker))) step.push(node);
    else steps.push([node]);
  }
  return steps;
}

type Holding<Props = unknown> = Props & { children?: ReactNode };

const is = <Props,>(node: ReactNode, type: ComponentType<Props>): node is ReactElement<Props> =>
  isValidElement(node) && node.type === type;

export function Pinned({ children }: Holding): ReactNode {
  return children;
}

/** A step's own picture. It shows on paper and where there is no script; otherwise the pinned figure becomes it. */
export function Still({ children }: Holding): ReactNode {
  return <div className="cb-still">{children}</div>;
}

export function Step({ show, children }: Holding<{ show?: object }>): ReactNode {
  const nodes = Children.toArray(children);
  return (
    <div className="cb-step" data-show={show && JSON.stringify(show)}>
      {nodes.filter((node) => is(node, Still))}
      <div className="cb-card">{nodes.filter((node) => !is(node, Still))}</div>
    </div>
  );
}

/** Each figure is followed by its steps, so that the story reads in order without its styles. */
export function Scrolly({ layout, children }: Holding<{ layout?: string }>): ReactNode {
  const nodes = Children.toArray(children).filter((node) => typeof node !== "string" || node.trim() !== "");
  const scenes: { figure?: ReactNode; steps: ReactNode[] }[] = [];
  if (nodes.some((node) => is(node, Step))) {
    for (const node of nodes) {
      if (is(node, Pinned) || scenes.length === 0) scenes.push({ steps: [] });
      const scene = scenes.at(-1);
      if (scene && is(node, Pinned)) scene.figure = node;
      else
        scene?.steps.push(
          is(node, Step) ? (
            node
          ) : (
            <div key={scene.steps.length} className="cb-card">
              {node}
            </div>
          ),
        );
    }
  } else {
    const figure = nodes.find((node) => is(node, Pinned)) ?? nodes.find((node) => is(node, Visual));
    const steps = [...toSteps(nodes.filter((node) => node !== figure)).entries()].map(([key, step]) => (
      <Step key={key}>{step}</Step>
    ));
    scenes.push({ figure, steps });
  }
  const first = scenes.find(({ figure }) => figure);
  return (
    <section
      className="cb-scrolly"
      data-step={0}
      data-layout={layout}
      style={{ "--scenes": scenes.length } as CSSProperties}
    >
      {[...scenes.entries()].map(([index, scene]) => (
        <Fragment key={index}>
          {scene.figure && (
            <div className="cb-pinned" data-away={scene === first ? undefined : ""}>
              {scene.figure}
            </div>
          )}
          <div className="cb-steps" style={{ gridRow: index + 1 }}>
            {scene.steps}
          </div>
        </Fragment>
      ))}
    </section>
  );
}
