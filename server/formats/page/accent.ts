/** An accent colour, made as much darker or lighter as each theme needs for text. Contrast is WCAG 2's. */
type Colour = number[];

function parse(hex: string): Colour {
  const digits = hex.length === 4 ? hex.replace(/\w/g, "$&$&") : hex;
  return [1, 3, 5].map((at) => Number.parseInt(digits.slice(at, at + 2), 16));
}

function luminance(colour: Colour): number {
  const [red = 0, green = 0, blue = 0] = colour
    .map((part) => part / 255)
    .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function legibleOn(ground: string, toward: 0 | 255, accent: string): string {
  for (let share = 0; ; share += 0.02) {
    const mixed = parse(accent).map((part) => Math.round(part + (toward - part) * share));
    const ratio = (luminance(mixed) + 0.05) / (luminance(parse(ground)) + 0.05);
    if ((toward ? ratio : 1 / ratio) >= 4.8)
      return `#${mixed.map((part) => part.toString(16).padStart(2, "0")).join("")}`;
  }
}

/** The grounds are `--surface` of base.css, which is harder to read on than `--page`. */
export function accentsFor(accent: string): { light: string; dark: string } {
  return { light: legibleOn("#f4f2ed", 0, accent), dark: legibleOn("#1e232a", 255, accent) };
}
