/** The server's half of state: it draws the initial values, and leaves what the browser needs to follow them. */
import { Children, type ComponentType, type ReactNode, useContext } from "react";
import { member, toPath, toText } from "../stage/state/expression.ts";
import { type Bound, digest, type ForProps, mostShownItems, suffixMark, type ViewProps } from "./scope.ts";
import { binding, type InitialScope, ScopeContext, useInitial, useWidgetId } from "./use-scope.ts";

/** The compiler says whether a component stands among blocks or inside a line. */
interface Placed {
  inline?: boolean;
  children?: ReactNode;
}

export function Text(props: Bound<{ value: unknown }>): ReactNode {
  return <span {...binding("Text", { bound: props.bound })}>{toText(useInitial(props).value)}</span>;
}

/** An attribute that is shown as text, and may follow state. */
export function slot<Props>(props: Bound<Props>, name: keyof Props & string): ReactNode {
  const expression = props.bound?.[name];
  return expression ? <Text bound={{ value: expression }} /> : (props[name] as ReactNode);
}

export function If({ inline, children, ...props }: Bound<{ when: unknown }> & Placed): ReactNode {
  const Box = inline ? "span" : "div";
  return (
    <Box className="cb-if" hidden={!useInitial<{ when: unknown }>(props).when} {...binding("If", props)}>
      {children}
    </Box>
  );
}

export function For({ inline, children, ...props }: ForProps & Placed): ReactNode {
  const outer = useContext(ScopeContext);
  const { each, as = "item" } = useInitial<{ each: unknown; as: string }>(props);
  const list =
    Array.isArray(each) && !outer.blank ? each.slice(0, Math.min(mostShownItems, outer.room.items)) : [];
  outer.room.items -= list.length;
  const Box = inline ? "span" : "div";
  const item = (mark: string, own: Partial<InitialScope>): ReactNode => (
    <ScopeContext
      key={mark}
      value={{ ...outer, suffix: `${outer.suffix}-${mark}`, depth: outer.depth + 1, ...own }}
    >
      <Box className="cb-item" data-suffix={`${outer.suffix}-${mark}`}>
        {children}
      </Box>
    </ScopeContext>
  );
  return (
    <Box className="cb-for" {...binding("For", { ...props, depth: outer.depth })}>
      <template>{item(suffixMark(outer.depth), { blank: true })}</template>
      {list.map((value, index) =>
        item(String(index), {
          lookup: (name) => (name === as ? value : name === "index" ? index : outer.lookup(name)),
        }),
      )}
    </Box>
  );
}

export function On({ inline: _, children, ...props }: Placed): ReactNode {
  return (
    <>
      <span hidden {...binding("On", props)} />
      {children}
    </>
  );
}

/** With fixed attributes these need no script, and so no copy of their data. */
const drawnOnce = ["Chart", "Map", "Compare", "Timeline", "Gallery"];
const figures = [...drawnOnce, "Table", "Audio", "Video"];

/** Puts a view in a box that the browser can draw it in again. Children that an author gave it follow. */
export function hosted(
  name: string,
  View: ComponentType<ViewProps>,
): ComponentType<Bound<{ widget: string; bind: string; images: number; still: boolean }> & Placed> {
  return function Hosted({ inline: _, children, ...given }) {
    const { lookup, locale, blank } = useContext(ScopeContext);
    const { payload: _payload, ...bound } = given.bound ?? {};
    const props = useInitial<{ bind?: string }>({ ...given, bound });
    const id = useWidgetId(given.widget);
    const [root = "", ...rest] = toPath(props.bind ?? "");
    const value = props.bind ? { value: rest.reduce(member, lookup(root)) } : {};
    const Box = figures.includes(name) ? "figure" : "span";
    const live = given.still || (drawnOnce.includes(name) && !given.bound) ? {} : binding(name, given);
    const following = Children.toArray(children);
    const images = following.splice(0, given.images ?? 0);
    return (
      <>
        <Box
          id={id}
          className={`cb-view cb-${name.toLowerCase()}`}
          data-drawn={name === "Chart" && given.bound && !blank ? digest(props) : undefined}
          {...live}
        >
          {!(blank && given.bound) && (
            <View {...({ ...props, ...value, id, locale, images, change() {} } as ViewProps)} />
          )}
        </Box>{" "}
        {following}{" "}
      </>
    );
  };
}
