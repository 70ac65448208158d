/** A widget as other programs can paste it. */

type Picture = HTMLImageElement | SVGSVGElement;

const inherited =
  "fill fill-opacity stroke stroke-width stroke-linecap stroke-linejoin stroke-dasharray paint-order vector-effect clip-path color font transform display".split(
    " ",
  );

/** A chart takes its colours from the page, so a copy must have them written in. */
function chartUrl(chart: SVGSVGElement): string {
  const copy = chart.cloneNode(true) as SVGSVGElement;
  const copies = [copy, ...copy.querySelectorAll<SVGElement>("*")];
  [chart, ...chart.querySelectorAll("*")].forEach((part, index) => {
    const style = getComputedStyle(part);
    for (const name of inherited) copies[index]?.style.setProperty(name, style.getPropertyValue(name));
  });
  // Its labels lie in its padding, which a picture by itself does not have.
  const { width, height } = chart.getBoundingClientRect();
  const [top = 0, right = 0, bottom = 0, left = 0] = ["Top", "Right", "Bottom", "Left"].map((side) =>
    Number.parseFloat(Reflect.get(chart.style, `padding${side}`)),
  );
  const box = {
    x: left,
    y: top,
    width: width - left - right,
    height: height - top - bottom,
    overflow: "visible",
  };
  for (const [name, value] of Object.entries(box)) copy.setAttribute(name, String(value));
  const markup = new XMLSerializer().serializeToString(copy);
  return `data:image/svg+xml,${encodeURIComponent(`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${markup}</svg>`)}`;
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
