import { Children, isValidElement, type ReactNode } from "react";
import { say } from "../stage/words.ts";
import { slot } from "./logic.tsx";
import type { Bound } from "./scope.ts";
import { binding, useInitial, useWidgetId } from "./use-scope.ts";

type Holding<Props = unknown> = Bound<Props> & { children?: ReactNode; inline?: boolean };

export function Button({
  children,
  inline: _,
  ...props
}: Holding<{ widget: string; label: string; disabled: unknown }>): ReactNode {
  return (
    <button
      type="button"
      id={useWidgetId(props.widget)}
      className="cb-action"
      disabled={Boolean(useInitial(props).disabled)}
      {...binding("Button", props)}
    >
      {children ?? slot(props, "label") ?? say("Go")}
    </button>
  );
}

export function Form({
  children,
  inline: _,
  ...props
}: Holding<{ widget: string; submit: string }>): ReactNode {
  return (
    <form id={useWidgetId(props.widget)} className="cb-form" method="dialog" {...binding("Form", props)}>
      {children}
      <button type="submit" className="cb-action">
        {slot(props, "submit") ?? say("Apply")}
      </button>
    </form>
  );
}

export function Callout(props: Holding<{ type: string; title: string }>): ReactNode {
  const title = slot(props, "title");
  return (
    <div className="cb-callout" role="note" data-tone={props.type}>
      {title && <strong>{title}</strong>}
      {props.children}
    </div>
  );
}

export function Details(props: Holding<{ summary: string; open: boolean }>): ReactNode {
  return (
    <details open={props.open}>
      <summary>{slot(props, "summary") ?? say("Details")}</summary>
      {props.children}
    </details>
  );
}

export function Tab(props: Holding<{ label: string }>): ReactNode {
  return (
    <>
      <b className="cb-tab-name">{slot(props, "label")}</b>
      {props.children}
    </>
  );
}

export function Tabs({ children }: Holding): ReactNode {
  const nodes = Children.toArray(children);
  const tabs = nodes
    .filter((node) => isValidElement<Holding<{ label: string }>>(node) && node.type === Tab)
    .filter(isValidElement<Holding<{ label: string }>>);
  if (tabs.length === 0) return children;
  return (
    <div className="cb-tabs" data-use="Tabs">
      {nodes.filter((node) => !tabs.some((tab) => tab === node))}
      <div role="tablist">
        {tabs.map(({ key, props }, index) => (
          <button
            key={key}
            type="button"
            role="tab"
            aria-selected={index === 0}
            tabIndex={index === 0 ? 0 : -1}
          >
            {slot(props, "label") ?? index + 1}
          </button>
        ))}
      </div>
      {tabs.map((tab, index) => (
        <div
          key={tab.key}
          role="tabpanel"
          aria-label={tab.props.label}
          data-away={index === 0 ? undefined : ""}
        >
          {tab}
        </div>
      ))}
    </div>
  );
}

function box(className: string): (props: Holding) => ReactNode {
  return ({ inline, children }) =>
    inline ? <span className={className}>{children}</span> : <div className={className}>{children}</div>;
}

export const Columns = box("cb-columns");
export const Column = box("cb-one-column");
export const Aside = box("cb-note");
export const PrintOnly = box("cb-print-only");
export const ScreenOnly = box("cb-screen-only");
