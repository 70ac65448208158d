import type { EditorView } from "@codemirror/view";
import type { ReactNode } from "react";
import type { Pack, Placement } from "../../../schemas/packs.ts";
import { evaluate } from "../../stage/state/evaluate.ts";
import { parseExpression } from "../../stage/state/parse.ts";
import { useApi } from "../parts/api.ts";
import { DialogButton } from "../parts/dialog.tsx";
import { Field, Form } from "../parts/form.tsx";
import { PropertyPanel } from "../parts/properties/panel.tsx";
import { type WrittenVisual, writeEntry } from "./visual-tag.ts";

interface WidgetPanelProps {
  view: EditorView;
  tag: WrittenVisual;
  /** The article's state and derived values. */
  names: string[];
  capture(widget: string): Promise<unknown> | undefined;
}

/** A piece of source is either a fixed value or something that follows state. */
function sortOut(entries: Map<string, string>): {
  values: Record<string, unknown>;
  expressions: Record<string, string>;
} {
  const sorted = { values: {} as Record<string, unknown>, expressions: {} as Record<string, string> };
  for (const [key, code] of entries) {
    try {
      const { expression, reads } = parseExpression(code);
      if (reads.length > 0) sorted.expressions[key] = code;
      else sorted.values[key] = evaluate(expression, () => undefined);
    } catch {
      sorted.expressions[key] = code;
    }
  }
  return sorted;
}

export function WidgetPanel({ view, tag, names, capture }: WidgetPanelProps): ReactNode {
  const { id = "", version = "", widget } = tag.strings;
  const path = /^[a-z0-9-]+$/.test(id) ? `/packs/${id}` : undefined;
  const pack = useApi<Pack>(path).data;
  const shown = useApi<Placement>(
    pack && `${path}/placement${version && `?version=${encodeURIComponent(version)}`}`,
  ).data;
  const manifest = pack?.versions.find((one) => one.version === shown?.version)?.manifest;
  if (!manifest) return null;
  const entries = tag.objects.props ? tag.objects.props.entries : new Map<string, string>();
  const { values, expressions } = sortOut(entries ?? new Map());

  const saveMarker = async (name: string): Promise<void> => {
    const state = await capture(widget ?? id);
    if (state === undefined)
      throw new Error(
        "The pack has not reported any state. Play with it in the preview first. If it still does not, it cannot have markers.",
      );
    writeEntry(view, "markers", name, JSON.stringify(state));
  };
  return (
    <section className="cb-drawer cb-widget-panel" aria-label="Widget">
      <div className="cb-heading">
        <b>
          {manifest.title ?? id} <small>{manifest.version}</small>
        </b>
        <DialogButton label="Capture a marker">
          {(close) => (
            <Form submit="Capture" onSubmit={({ name = "" }) => saveMarker(name).then(close)}>
              <Field
                label="Name"
                name="name"
                pattern="[\w\- ]+"
                hint={
                  'It saves the pack as it is in the preview. <Cue marker="NAME"> then takes readers there.'
                }
              />
            </Form>
          )}
        </DialogButton>
      </div>
      {entries ? (
        <PropertyPanel
          title="Properties"
          properties={manifest.properties ?? []}
          values={values}
          onChange={(key, value) => writeEntry(view, "props", key, JSON.stringify(value))}
          binding={{ names, expressions, onBind: (key, code) => writeEntry(view, "props", key, code) }}
        />
      ) : (
        <p className="cb-quiet">Its props are one expression, so they are edited in the source.</p>
      )}
    </section>
  );
}
