/** A widget as other programs can paste it. */

type Picture = HTMLImageElement | SVGSVGElement;

const inherited = ["fill", "stroke", "color", "font"];

/** A chart takes its colours from the page, so a copy must have them written in. */
function chartUrl(chart: SVGSVGElement): string {
  const copy = chart.cloneNode(true) as SVGSVGElement;
  const copies = [copy, ...copy.querySelectorAll<SVGElement>("*")];
  [chart, ...chart.querySelectorAll("*")].forEach((part, index) => {
    const style = getComputedStyle(part);
    for (const name of inherited) copies[index]?.style.setProperty(name, style.getPropertyValue(name));
  });
  return `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
}

async function toPng(picture: Picture): Promise<Blob> {
  const image = new Image();
  image.crossOrigin = "anonymous";
  image.src = picture instanceof HTMLImageElement ? picture.src : chartUrl(picture);
  await image.decode();
  const [width, height] = [image.naturalWidth || 640, image.naturalHeight || 400];
  const scale = 1280 / Math.max(width, height);
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  const context = canvas.getContext("2d");
  if (context) {
    context.fillStyle =
      picture instanceof HTMLImageElement
        ? "#fff"
        : getComputedStyle(document.documentElement).backgroundColor;
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(image, 0, 0, canvas.width, canvas.height);
  }
  return canvas.convertToBlob();
}

function toDataUrl(blob: Blob): Promise<string> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.readAsDataURL(blob);
  });
}

/** The picture is inside the markup, so that it outlasts the article and needs no access to it. */
export async function toForms(
  figure: HTMLElement | null,
  picture: Picture | null | undefined,
  source: HTMLElement,
): Promise<{ html: Blob; png?: Blob }> {
  const png = picture ? await toPng(picture) : undefined;
  const copy = document.createElement("figure");
  const caption = figure?.querySelector("figcaption")?.cloneNode(true) as HTMLElement | undefined;
  for (const part of caption?.querySelectorAll(".cb-copy, .katex-html") ?? []) part.remove();
  const words = caption?.textContent?.trim() ?? "";
  if (png) {
    const alt = figure?.querySelector("img")?.alt ?? words;
    copy.append(Object.assign(new Image(), { src: await toDataUrl(png), alt }));
    copy.querySelector("img")?.style.setProperty("max-width", "640px");
  } else copy.append(figure?.querySelector("table")?.cloneNode(true) ?? "");
  const credit = Object.assign(document.createElement("figcaption"), { textContent: words });
  credit.append(source);
  copy.append(credit);
  return { html: new Blob([copy.outerHTML], { type: "text/html" }), png };
}
