/** A pack on the real stage, with a button for each thing that an article can tell it. */
import { type ReactNode, useEffect, useRef, useState } from "react";
import { declaredIn, fieldsOf, type Manifest } from "../../../../schemas/manifest.ts";
import type { Placement } from "../../../../schemas/packs.ts";
import { frameBox, toConfig } from "../../../stage/placing.ts";
import { currentTheme } from "../../../stage/surroundings.ts";
import { type StagedVisual, stageVisual } from "../../../stage/visual.ts";
import { Check } from "../form.tsx";
import { Panel } from "../page.tsx";
import { PropertyPanel } from "../properties/panel.tsx";
import { MessageLog, useMessageLog } from "./message-log.tsx";
import { namesOf } from "./snippet.ts";

const widths = { Full: "100%", Column: "640px", Phone: "320px" };

interface WorkbenchProps {
  manifest: Manifest;
  placement: Placement;
  /** Raising it starts the pack afresh, and keeps what has been set. */
  edition?: number;
}

export function Workbench({ manifest, placement, edition = 0 }: WorkbenchProps): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const visual = useRef<StagedVisual>(undefined);
  const theme = useRef(currentTheme());
  const [width, setWidth] = useState("100%");
  const [printing, setPrinting] = useState(false);
  const [reloads, setReloads] = useState(0);
  const loads = reloads + edition;
  const [lastCue, setLastCue] = useState<string>();
  const [values, setValues] = useState<Record<string, unknown>>({});
  const [params, setParams] = useState<Record<string, Record<string, unknown>>>({});
  const log = useMessageLog(element);
  const cues = declaredIn(manifest.cues);
  const lastFields = fieldsOf(cues.find(({ name }) => name === lastCue)?.params) ?? [];
  const paramsOf = (name: string): Record<string, unknown> | undefined => {
    const fields = fieldsOf(cues.find((cue) => cue.name === name)?.params);
    return (
      fields && { ...Object.fromEntries(fields.map((field) => [field.id, field.default])), ...params[name] }
    );
  };

  // biome-ignore lint/correctness/useExhaustiveDependencies: a change of `loads` is what starts a new frame.
  useEffect(() => {
    if (!element.current) return;
    const staged = stageVisual(element.current, toConfig({ id: manifest.name }, placement), {
      editing: true,
      theme: () => theme.current,
    });
    visual.current = Object.assign(staged, { inView: true });
    staged.start();
    return staged.remove;
  }, [loads]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: a new frame needs the values too.
  useEffect(() => {
    if (visual.current) Object.assign(visual.current, { bound: values }).inform();
  }, [values, loads]);

  const picture = log.snapshot ?? placement.snapshot;
  const reload = (): void => {
    log.clear();
    setPrinting(false);
    setReloads(reloads + 1);
  };
  const switches = (
    <div className="cb-row">
      <Check
        defaultChecked={theme.current === "dark"}
        onChange={({ target }) => {
          theme.current = target.checked ? "dark" : "light";
          element.current?.style.setProperty("color-scheme", theme.current);
          visual.current?.inform();
        }}
      >
        Dark
      </Check>
      <Check
        checked={printing}
        onChange={({ target }) => {
          if (!target.checked) return reload();
          setPrinting(true);
          visual.current?.send({ type: "print" });
        }}
      >
        Print
      </Check>
      <select aria-label="Width" value={width} onChange={({ target }) => setWidth(target.value)}>
        {Object.entries(widths).map(([label, value]) => (
          <option key={label} value={value}>
            {label} width
          </option>
        ))}
      </select>
      <button type="button" onClick={reload}>
        Reload
      </button>
    </div>
  );

  return (
    <Panel title="Workbench" actions={switches}>
      <div className="cb-bench" style={{ maxWidth: width }}>
        <div ref={element} className="cb-visual" hidden={printing && Boolean(picture)}>
          <div className="cb-frame" key={loads} style={frameBox(undefined, placement)}>
            {placement.snapshot && <img className="cb-snapshot" src={placement.snapshot} alt="" />}
          </div>
        </div>
        {printing && picture && <img src={picture} alt="What is printed" />}
        {printing && (
          <p className="cb-quiet">
            Printed: {log.snapshot ? "the pack's answer" : picture ? "the snapshot file" : "the frame itself"}
            .
          </p>
        )}
      </div>
      <div className="cb-row">
        {[...new Set(namesOf(manifest.cues))].map((name) => (
          <button
            key={name}
            type="button"
            onClick={() => {
              setLastCue(name);
              visual.current?.send({ type: "cue", name, ...(paramsOf(name) && { params: paramsOf(name) }) });
            }}
          >
            {name}
          </button>
        ))}
        {!manifest.cues?.length && <span className="cb-quiet">The manifest declares no cues.</span>}
        {lastCue && (
          <label className="cb-check">
            Progress of {lastCue}
            <input
              key={lastCue}
              type="range"
              min={0}
              max={1}
              step={0.01}
              defaultValue={0}
              onChange={({ target }) =>
                visual.current?.send({ type: "progress", name: lastCue, progress: target.valueAsNumber })
              }
            />
          </label>
        )}
      </div>
      {lastCue && lastFields.length > 0 && (
        <PropertyPanel
          key={lastCue}
          title={`Parameters of ${lastCue}`}
          properties={lastFields}
          values={params[lastCue] ?? {}}
          onChange={(id, value) => setParams({ ...params, [lastCue]: { ...params[lastCue], [id]: value } })}
        />
      )}
      <PropertyPanel
        title="Properties"
        properties={manifest.properties ?? []}
        values={values}
        onChange={(id, value) => setValues((before) => ({ ...before, [id]: value }))}
      />
      <MessageLog entries={log.entries} />
    </Panel>
  );
}
