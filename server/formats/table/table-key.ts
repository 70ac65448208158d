export interface TableReading {
  rows?: Record<string, unknown>[];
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
