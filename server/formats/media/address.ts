/** The uploads that a text refers to. */
export function mediaHashes(text: string): string[] {
  return [...new Set(text.match(/(?<=\/media\/)[0-9a-f]{64}/g))];
}
