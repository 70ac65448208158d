/** Whether some TeX may change what later formulas mean. */
export function definesMacro(tex: string): boolean {
  return /\\(?:[gxe]?def|global|(?:future)?let|(?:re)?newcommand|providecommand|DeclareMathOperator)(?![a-z])/.test(
    tex,
  );
}
