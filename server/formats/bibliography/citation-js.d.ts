declare module "@citation-js/core" {
  export const plugins: {
    input: { data<Result>(input: unknown, type: string): Result };
  };
}
declare module "@citation-js/plugin-bibtex";
