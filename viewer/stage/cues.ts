/** Which cues a pack is sent, as a pure function of where the reader was and where the reader is. */
import type { ToPack } from "../../schemas/messages.ts";
import type { CueConfig } from "./config.ts";

/** Compared by identity: two cues may have one name. */
export type Cue = Pick<
  CueConfig,
  "name" | "when" | "params" | "leave" | "once" | "marker" | "click" | "fill"
>;

/** A cue's box in page coordinates. `bottom` is absent for a cue with no children. */
export interface Measured {
  cue: Cue;
  top: number;
  bottom?: number;
  offset: number;
}

export interface View {
  scroll: number;
  /** The greatest `scroll`. */
  end: number;
  height: number;
}

/** The reached cues in the order that a slow scroll reaches them, each with its progress. */
export type Position = Map<Cue, number>;

export function locate(measured: Measured[], articleBottom: number, { scroll, end, height }: View): Position {
  // Zoomed pages scroll by fractions of a pixel, and may never quite arrive.
  const atEnd = scroll >= end - 1;
  const line = ({ top, offset }: Measured): number => top - offset * height;
  const ordered = measured.toSorted((a, b) => line(a) - line(b));
  const position: Position = new Map();
  ordered.forEach((one, index) => {
    const start = line(one);
    if (start >= scroll && !atEnd) return;
    const bottom = one.bottom ?? ordered[index + 1]?.top ?? articleBottom;
    // A span that the line can never get through is shortened, so that progress does not leap at the end.
    const stop = Math.min(bottom - one.offset * height, end);
    position.set(
      one.cue,
      one.cue.when !== "scroll" || atEnd || scroll >= stop ? 1 : (scroll - start) / (stop - start),
    );
  });
  return position;
}

export interface Decision {
  messages: ToPack[];
  /** The `once` cues that are now used up, those given included. */
  spent: Set<Cue>;
  /** What the reached cues say that each of the pack's inputs holds. */
  filled: Record<string, unknown>;
}

/** A marker goes as a `state` message, which the visual fills in. */
export function cueMessages({ name, params, marker, click, fill }: Cue, back = false): ToPack[] {
  const messages: ToPack[] = marker ? [{ type: "state", state: undefined, marker }] : [];
  if (click || fill) messages.push({ type: "cuebook:act", click, fill });
  return name
    ? [...messages, { type: "cue", name, ...(back && { direction: "back" }), ...(params && { params }) }]
    : messages;
}

export function decide(
  before: Position,
  after: Position,
  alreadySpent: ReadonlySet<Cue>,
  catchUp: "all" | "latest" = "all",
  wasFilled: Decision["filled"] = {},
): Decision {
  const messages: ToPack[] = [];
  // An input holds what the last reached cue says of it now. Null puts back what it held at first.
  const fillsOf = (cues: Cue[]): Decision["filled"] =>
    Object.assign({}, ...cues.map(({ fill, once }) => !once && fill));
  const filled = fillsOf([...after.keys()]);
  const standing = fillsOf([...after.keys()].filter((cue) => before.has(cue) || catchUp === "latest"));
  // A click that the reader has gone back above, such as Reset, may have changed any of them.
  const clicked = [...before.keys()].some((cue) => cue.click && !after.has(cue));
  const changes = Object.keys({ ...wasFilled, ...standing }).flatMap((key) =>
    !clicked && `${standing[key]}` === `${wasFilled[key]}` ? [] : [[key, standing[key] ?? null]],
  );
  if (changes[0]) messages.push({ type: "cuebook:act", fill: Object.fromEntries(changes) });
  const spent = new Set(alreadySpent);
  const send = (cue: Cue, back = false): void => {
    if (spent.has(cue)) return;
    if (cue.once) spent.add(cue);
    messages.push(...cueMessages(cue, back));
  };
  const report = ({ name, when }: Cue, progress: number): void => {
    if (when === "scroll" && name) messages.push({ type: "progress", name, progress });
  };

  const current = [...after.keys()].at(-1);
  // Whether the pack's last cue is, or may be, another than the current one.
  let astray = [...before.keys()].at(-1) !== current;
  for (const [cue, progress] of [...before].reverse()) {
    if (after.has(cue)) continue;
    if (progress > 0) report(cue, 0);
    if (cue.leave) messages.push(...cueMessages({ name: cue.leave }, true));
    astray ||= Boolean(cue.leave);
  }

  for (const [cue, progress] of after) {
    const was = before.get(cue);
    if (was === undefined) {
      if (catchUp === "all" || cue === current) {
        send(cue);
        report(cue, 0);
        astray = true;
      }
      report(cue, progress);
    } else if (cue === current && astray) {
      send(cue, true);
      report(cue, progress);
    } else if (progress !== was) report(cue, progress);
  }
  return { messages, spent, filled };
}
