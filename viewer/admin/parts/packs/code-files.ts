import { toKebab } from "../kebab.ts";
/** What people drop or paste, as one file that the server takes for a pack. */

export const isCodeFile = ({ name }: File): boolean => /\.(?:html?|jsx|tsx)$/i.test(name);

/** The body is the file itself, so its type must say what it is. */
export function typed(file: File): File {
  return isCodeFile(file)
    ? new File([file], file.name, { type: `text/${file.name.split(".").at(-1)}` })
    : file;
}

/** A whole page or component, with or without the fence that a chat assistant puts round it. */
export function fileOfCode(text: string): File | undefined {
  const code = text.trim().replace(/^```\w*\r?\n(.*)\n```$/s, "$1");
  if (/^(?:<!--.*?-->\s*)?<(?:!doctype html|html)\b/is.test(code))
    return new File([code], `${/<title>([^<]+)/i.exec(code)?.[1]?.trim() || "page"}.html`);
  const name = /^export default (?:function )?([A-Z]\w*)/m.exec(code)?.[1];
  const isComponent =
    name &&
    /^(?:import |["']use client|\/[/*]|const |function |export |interface |type )/.test(code) &&
    /<\/\w*>|\/>/.test(code) &&
    !/^(?:#+ |```)/m.test(code);
  return isComponent ? new File([code], `${name.replace(/(?<=[a-z])(?=[A-Z])/g, " ")}.tsx`) : undefined;
}

export const nameOf = (file: File): string =>
  toKebab(file.name.replace(/\.\w+$/, "").replace(/ \(\d+\)$/, "")) || "pack";
