import anyAscii from "any-ascii";

/** Lower-case words joined by hyphens, from a title in any script. Each Chinese character is a word, and emoji are left out. */
export function toSlugWords(title: string): string {
  const words = title
    .normalize("NFC")
    .replace(/['’]/g, "")
    .replace(/[^\p{L}\p{M}\p{N}_]+/gu, " ")
    .replace(/\p{Script=Han}/gu, " $& ");
  return anyAscii(words)
    .toLowerCase()
    .replace(/['`]/g, "")
    .replace(/[^a-z0-9_]+/g, "-")
    .replace(/^[-_]+|[-_]+$/g, "");
}
