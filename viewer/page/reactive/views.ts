/** Draws, in the browser, the same views that the server drew. The build points their React imports at Preact. */

import { signal } from "@preact/signals-core";
import { type FunctionComponent, h, render } from "preact";
import { fields } from "../../components/fields.tsx";
import type { Bound, Control } from "../../components/scope.ts";
import { digest } from "../../components/scope.ts";
import { toPath } from "../../stage/state/expression.ts";
import { emit, perform } from "./actions.ts";
import { late, views } from "./late.ts";
import { resolve, type Scope } from "./scope.ts";
import { watch } from "./watch.ts";

type Props = { bind?: string; handler?: string; payload?: unknown };

/** Preact takes over the server's markup only once in an element. In one that it has left, it would draw beside it. */
const left = new WeakSet<Element>();

function bindView(element: HTMLElement, scope: Scope, name: string, given: Bound<Props>): void {
  // Without its script, as on paper, a component stays as the server drew it.
  if (name !== "Chart" && !views[name]) return;
  const path = given.bind ? scope.locate(toPath(given.bind)) : undefined;
  const shown = Object.keys(given.bound ?? {}).filter((key) => key !== "payload");
  const change = (value: unknown): void => {
    if (path) scope.write(path, value);
    if (scope.held) return;
    emit(element, "change", { value });
    perform(element, scope, given, { name: "change", data: { value } });
  };
  let drawn = element.dataset.drawn;
  let turn = 0;
  // In a story, the step lays its own attributes over these.
  const step = signal(element.dataset.show);
  element.addEventListener("cuebook:show", () => Object.assign(step, { value: element.dataset.show }), {
    signal: scope.signal,
  });
  watch(scope, () => {
    const props = { ...resolve(scope, given, {}, shown), ...JSON.parse(step.value ?? "{}") };
    const control: Partial<Control> = path ? { value: scope.read(path), change } : { change };
    const draw = (view: unknown): void => {
      if (left.delete(element)) element.replaceChildren();
      render(
        h(
          view as FunctionComponent,
          { ...props, ...control, id: element.id, locale: document.documentElement.lang } as object,
        ),
        element,
      );
    };
    if (name !== "Chart") return draw(views[name]);
    // The server's picture serves until the data change, so most readers never load a chart's code.
    if (drawn === digest(props)) return;
    drawn = undefined;
    const mine = ++turn;
    import("./chart.ts").then(({ Chart }) => mine === turn && !scope.signal.aborted && draw(Chart));
  });
  scope.signal.addEventListener("abort", () => {
    render(null, element);
    left.add(element);
  });
}

late.bindView = bindView;
Object.assign(views, fields);
