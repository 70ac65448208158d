import type { Diagnostic } from "../../../../schemas/diagnostic.ts";
import { error, warning } from "../../../base/diagnostics.ts";

export interface Point {
  line: number;
  column: number;
  offset?: number;
}

/** Collects an article's diagnostics as the stages find them. */
export interface Report {
  error(code: string, message: string, at?: Point): void;
  warn(code: string, message: string, at?: Point): void;
  /** In the order of the text. */
  list(): Diagnostic[];
}

const mostOfOneCode = 100;

export function createReport(file: string): Report {
  const found: Diagnostic[] = [];
  const counts = new Map<string, number>();
  const add = (make: typeof error) => (code: string, message: string, at?: Point) => {
    const count = counts.get(code) ?? 0;
    counts.set(code, count + 1);
    if (count < mostOfOneCode)
      found.push(make(code, message, { file, line: at?.line ?? 1, column: at?.column ?? 1 }));
  };
  return { error: add(error), warn: add(warning), list: () => inTextOrder(found) };
}

export function inTextOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  return diagnostics.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
}

/** Text that no person writes and that would take far too long to parse. It ends the compile. */
export class TooComplex extends Error {
  constructor(
    message: string,
    readonly at?: Point,
  ) {
    super(message);
  }
}

export function startOf({ position }: { position?: { start: Point } }): Point {
  return { line: position?.start.line ?? 1, column: position?.start.column ?? 1 };
}
