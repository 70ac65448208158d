/** Writer gives its components the Material Symbols font, in which the word "keep" is drawn as a pin. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const font = "@fontsource/material-symbols-outlined/files/material-symbols-outlined-latin-400-normal.woff2";

/** The font is large, so a pack whose `code` is known not to name it goes without. */
export function iconScript(code: Map<string, Uint8Array> | undefined): string {
  const scripts = [...(code ?? [])];
  const whole = scripts.some(([path]) => path.startsWith("templates.umd."));
  if (whole && !scripts.some(([, bytes]) => /material.symbols/i.test(Buffer.from(bytes).toString("latin1"))))
    return "";
  const data = readFileSync(createRequire(import.meta.url).resolve(font), "base64");
  const css = [
    `@font-face{font-family:"Material Symbols Outlined";src:url(data:font/woff2;base64,${data})}`,
    ':where(.material-symbols-outlined){display:inline-block;font:400 1em/1 "Material Symbols Outlined";',
    "letter-spacing:normal;text-transform:none;white-space:nowrap;direction:ltr}",
  ].join("");
  return `;document.head.appendChild(document.createElement("style")).textContent=${JSON.stringify(css)}`;
}
