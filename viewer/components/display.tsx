import { type ReactNode, useEffect, useRef, useState } from "react";
import { isRecord, toText } from "../stage/state/expression.ts";
import { say } from "../stage/words.ts";
import { Labelled, numberOf, textOf } from "./fields.tsx";
import { Caption } from "./figure.tsx";
import { safeUrl } from "./files.tsx";
import type { ViewProps } from "./scope.ts";

export function Metric({ label, value, unit, delta, locale }: ViewProps): ReactNode {
  const change = numberOf(delta);
  // By default 0.0004 would read as 0.
  const inFull = (number: number, signDisplay?: "exceptZero"): string =>
    number.toLocaleString(locale, {
      signDisplay,
      maximumSignificantDigits: Math.abs(number) < 1 ? 3 : undefined,
    });
  return (
    <>
      <span className="cb-label">{textOf(label)}</span>{" "}
      <b>
        {typeof value === "number" && Number.isFinite(value) ? inFull(value) : toText(value)}{" "}
        <small>{textOf(unit)}</small>
      </b>
      {change !== undefined && change !== 0 && <span>{inFull(change, "exceptZero")}</span>}
    </>
  );
}

export function Progress({ label, value, max, locale }: ViewProps): ReactNode {
  const fraction = Math.min(1, Math.max(0, (numberOf(value) ?? 0) / (numberOf(max) || 1)));
  return (
    <>
      <Labelled label={label ?? say("Progress")}>
        <progress value={fraction} />
      </Labelled>
      <span className="cb-value">{fraction.toLocaleString(locale, { style: "percent" })}</span>
    </>
  );
}

export function Status({ value, type }: ViewProps): ReactNode {
  return (
    <span role="status" data-tone={textOf(type)}>
      {textOf(value) || undefined}
    </span>
  );
}

export function Json({ label, value }: ViewProps): ReactNode {
  return (
    <>
      <span className="cb-label">{textOf(label)}</span>
      <code>{JSON.stringify(value ?? null, null, 2)}</code>
    </>
  );
}

export function Image({ src, alt }: ViewProps): ReactNode {
  return safeUrl(src) ? <img src={safeUrl(src)} alt={textOf(alt) ?? ""} /> : null;
}

export function ViewCaption({ id, number, caption }: ViewProps): ReactNode {
  return (
    <Caption number={numberOf(number)} anchor={id}>
      {textOf(caption)}
    </Caption>
  );
}

function tracks({ subtitles, locale }: ViewProps): ReactNode {
  const files = Object.entries(isRecord(subtitles) ? subtitles : subtitles ? { [locale]: subtitles } : {});
  const first = files.find(([language]) => locale.startsWith(language)) ?? files[0];
  return files.map(([language, src]) => (
    <track
      key={language}
      kind="subtitles"
      srcLang={language}
      label={language}
      src={safeUrl(src)}
      default={language === first?.[0]}
    />
  ));
}

const playing = ({ src, loop, caption }: ViewProps) => ({
  controls: true,
  preload: "metadata",
  src: safeUrl(src),
  loop: Boolean(loop),
  "aria-label": textOf(caption),
});

export function Video(props: ViewProps): ReactNode {
  return (
    <>
      <video data-time={numberOf(props.time)} {...playing(props)} poster={safeUrl(props.poster)} playsInline>
        {tracks(props)}
      </video>
      <ViewCaption {...props} />
    </>
  );
}

/** Browsers load an audio element's subtitles but do not show them. */
export function Audio(props: ViewProps): ReactNode {
  const player = useRef<HTMLAudioElement>(null);
  const [line, setLine] = useState("");
  useEffect(() => {
    const track = player.current?.querySelector<HTMLTrackElement>("track[default]")?.track;
    if (!track) return;
    track.mode = "hidden";
    track.oncuechange = () =>
      setLine(
        [...(track.activeCues ?? [])].map((cue) => (cue as VTTCue).getCueAsHTML().textContent).join(" "),
      );
  });
  return (
    <>
      <audio ref={player} {...playing(props)}>
        {tracks(props)}
      </audio>
      {Boolean(props.subtitles) && <div className="cb-subtitle">{line}</div>}
      <ViewCaption {...props} />
    </>
  );
}
