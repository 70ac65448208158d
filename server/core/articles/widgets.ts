import type { LiveArticle } from "./live.ts";

export interface NamedWidget {
  id: string;
  label: string;
}

/** Every widget of the live revision: its visuals, then the other kinds. */
export function listWidgets({ visuals, outline }: LiveArticle): NamedWidget[] {
  return [
    ...visuals.map(({ id, pack, shown }) => ({ id, label: shown?.manifest.title ?? pack })),
    ...outline.widgets.map(({ id, kind, label }) => ({ id, label: label || kind })),
  ];
}

/** One item of a repeated widget, such as `ww_3-0`, is found under `ww_3`. */
export function findWidget<Widget extends { id: string }>(widgets: Widget[], id: string): Widget | undefined {
  const base = id.replace(/(?:-\d{1,4})+$/, "");
  return widgets.find((widget) => widget.id === base);
}
