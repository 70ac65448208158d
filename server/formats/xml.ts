/** Markup that is already escaped. */
export class Xml {
  constructor(readonly markup: string) {}
}

/** XML 1.0 cannot hold most control characters, even escaped (section 2.2). */
const escapeText = (text: string): string =>
  text
    .replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "")
    .replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export function tag(
  name: string,
  attributes: Record<string, string>,
  ...children: (Xml | string | undefined)[]
): Xml {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeText(value)}"`);
  const content = children.map((child = "") => (child instanceof Xml ? child.markup : escapeText(child)));
  return new Xml(`<${name}${written.join("")}>${content.join("")}</${name}>`);
}

export function toDocument({ markup }: Xml): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`<?xml version="1.0" encoding="utf-8"?>\n${markup}\n`);
}
