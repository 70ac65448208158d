import type { Region } from "../map/shapes.ts";
export interface TableReading {
  rows?: Record<string, unknown>[];
  /** The cells as the file has them, such as `$1.50`, for each column whose values would read otherwise. */
  written?: Record<string, string[]>;
  /** For GeoJSON and TopoJSON, whose rows are their properties. */
  regions?: Region[];
  /** Why there are no rows. */
  problem?: string;
  /** A guess that was made, which the author should check. */
  doubt?: string;
}

export interface TableSource {
  src?: unknown;
  decimal?: unknown;
  dates?: unknown;
}

/** One file can be read in more than one way. */
export function tableKey({ src, decimal, dates }: TableSource): string {
  return `${src} ${decimal} ${dates}`;
}
