import type { ReactNode } from "react";
import type { Pack, Placement } from "../../../schemas/packs.ts";
import type { PreviewPage } from "../../page/preview.ts";
import { useApi } from "../parts/api.ts";
import { DialogButton } from "../parts/dialog.tsx";
import { Field, Form } from "../parts/form.tsx";
import { PropertyPanel } from "../parts/properties/panel.tsx";
import { type Codes, sortOut } from "./attributes.ts";

interface PackFieldsProps {
  /** The attributes of the `<Visual>`. */
  visual: { id?: string; version?: string; widget?: string };
  entries?: Codes;
  /** The article's state and derived values. */
  names: string[];
  page?: PreviewPage;
  write(key: string, code: string | undefined): void;
  writeMarker?(name: string, code: string): void;
}

export function PackFields({
  visual: { id = "", version = "", widget },
  entries,
  names,
  page,
  write,
  writeMarker,
}: PackFieldsProps): ReactNode {
  const path = /^[a-z0-9-]+$/.test(id) ? `/packs/${id}` : undefined;
  const pack = useApi<Pack>(path).data;
  const shown = useApi<Placement>(
    pack && `${path}/placement${version && `?version=${encodeURIComponent(version)}`}`,
  ).data;
  const manifest = pack?.versions.find((one) => one.version === shown?.version)?.manifest;
  if (!manifest) return null;
  const { values, expressions } = sortOut(entries);

  const saveMarker = async (name: string): Promise<void> => {
    const state = await page?.capture(widget ?? id);
    if (state === undefined)
      throw new Error(
        "The pack has not reported any state. Play with it in the preview first. If it still does not, it cannot have markers.",
      );
    writeMarker?.(name, JSON.stringify(state));
  };
  return (
    <>
      <div className="cb-heading">
        <b>
          {manifest.title ?? id} <small>{manifest.version}</small>
        </b>
        {writeMarker && (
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
        )}
      </div>
      {entries ? (
        <PropertyPanel
          title="Properties"
          properties={manifest.properties ?? []}
          values={values}
          onChange={(key, value) => write(key, JSON.stringify(value))}
          binding={{ names, expressions, onBind: write }}
        />
      ) : (
        <p className="cb-quiet">Its props are one expression, so they are edited in the source.</p>
      )}
    </>
  );
}
