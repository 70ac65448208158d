/** Splits rows for statements: both databases limit the number of parameters in one. */
export function* inBatches<Row>(rows: readonly Row[], size = 500): Generator<Row[]> {
  for (let start = 0; start < rows.length; start += size) yield rows.slice(start, start + size);
}
