/** The preview, at the size that was chosen, and the making of steps by pointing at it. */
import type { EditorView } from "@codemirror/view";
import { type ReactNode, useRef, useState } from "react";
import { cueSchema } from "../../../schemas/components/packs.ts";
import type { OnPoint, Pointed } from "../../page/pointing.ts";
import { offsetOfLandmark } from "./landmarks.ts";
import { figureOf, type Part, partAt } from "./parts.ts";
import { addStep, describe } from "./steps.ts";
import { type Previewing, previewPage } from "./use-preview.ts";

const hints: Record<string, string> = {
  Chart: "Click a line or a bar",
  Map: "Click a region",
  picture: "Drag a frame over the picture",
  code: "Click a line",
  table: "Click a row",
  Table: "Click a row",
  Video: "Move to a moment",
  Visual: "Use the visual's own controls",
};

const figureAt = ({ state: { doc, selection } }: EditorView, at = selection.main.head): Part | undefined =>
  figureOf(doc, partAt(doc, at));

function joined(before: Pointed, { show, click = before.click, fill }: Pointed): Pointed {
  const lists = Object.entries(show ?? {}).map(([key, value]) => [
    key,
    [...new Set([before.show?.[key] ?? [], value].flat())],
  ]);
  return {
    show: show && Object.fromEntries(lists),
    fill: (before.fill ?? fill) && { ...before.fill, ...fill },
    click,
  };
}

export function PreviewPane({
  view,
  preview,
  onStep,
}: {
  view?: EditorView;
  preview: Previewing;
  onStep(): void;
}): ReactNode {
  const [size, setSize] = useState<string>();
  const [held, setHeld] = useState<{ figure: number; pointed: Pointed }>();
  const figure = view && figureAt(view);
  const pointed = held?.figure === figure?.from ? held?.pointed : undefined;

  const onPoint = useRef<OnPoint>(undefined);
  onPoint.current = ({ landmark, pointed: given, adds, isPlain }) => {
    const anchor = view && offsetOfLandmark(view.state.doc, landmark);
    // What a pack says is not trusted, and a pack that is not being used may not move the cursor.
    const fromPack = given && !given.show;
    const frame = preview.frame.current;
    if (
      !view ||
      anchor === undefined ||
      (fromPack && (document.activeElement !== frame || !cueSchema.safeParse(given).success))
    )
      return;
    const target = figureAt(view, anchor);
    if (!given || target !== figureAt(view)) view.dispatch({ selection: { anchor }, scrollIntoView: true });
    if (isPlain) view.focus();
    if (given && target)
      setHeld((before) => ({
        figure: target.from,
        pointed: adds && before?.figure === target.from ? joined(before.pointed, given) : given,
      }));
  };
  return (
    <div className="cb-previewing">
      <div className="cb-tools">
        {view && figure && (
          <>
            <button
              type="button"
              className={pointed && "cb-primary"}
              onClick={() => {
                addStep(view, figure, pointed);
                setHeld(undefined);
                onStep();
              }}
            >
              Add step
            </button>
            <small role="status">{pointed ? describe(pointed) : hints[figure.name]}</small>
          </>
        )}
        <fieldset aria-label="Preview as">
          {["Phone", "Desktop", "Print"].map((name) => (
            <button
              key={name}
              type="button"
              aria-pressed={size === name}
              onClick={() => {
                setSize(size === name ? undefined : name);
                previewPage(preview.frame.current)?.showAsPrinted(name === "Print" && size !== name);
              }}
            >
              {name}
            </button>
          ))}
        </fieldset>
      </div>
      <div className="cb-sized" data-size={size}>
        <iframe
          ref={preview.frame}
          title="Preview"
          src="/admin/preview"
          onLoad={() => {
            preview.connect();
            previewPage(preview.frame.current)?.enablePointing((press) => onPoint.current?.(press));
          }}
        />
      </div>
    </div>
  );
}
