/** Paper cannot scroll, so what is wider than the column is made smaller or set in parts. */

/** A table is not shrunk below this, which leaves its type at 6 points. */
const smallest = 0.7;
/** The print view on a screen is a little wider than on paper. */
const slack = 0.96;

export function fitToPaper(article: HTMLElement): void {
  for (const table of article.querySelectorAll<HTMLTableElement>(".cb-scroll > table")) fitTable(table);
  for (const box of article.querySelectorAll<HTMLElement>(".cb-display, .cb-long")) {
    const formula = box.querySelector<HTMLElement>(".katex");
    const [room, width] = [box.clientWidth, box.scrollWidth];
    if (formula && width > room + 2)
      formula.style.cssText = `flex:none;width:${width}px;transform-origin:0 50%;scale:${(slack * room) / width}`;
  }
}

function fitTable(table: HTMLTableElement): void {
  const column = table.parentElement?.clientWidth ?? 0;
  if (table.offsetWidth <= column) return;
  table.classList.add("cb-tight");
  const room = slack * column;
  const scale = Math.min(1, room / table.offsetWidth);
  if (scale >= smallest) table.style.zoom = String(scale);
  else if (table.querySelector("[colspan], [rowspan]")) table.classList.add("cb-squeezed");
  else table.replaceWith(...inParts(table, room));
}

/** Tables of as many columns as fit, each led by the first column. */
function inParts(table: HTMLTableElement, room: number): HTMLTableElement[] {
  const [lead = 0, ...widths] = [...(table.rows[0]?.cells ?? [])].map((cell) => cell.offsetWidth);
  const parts: { columns: number[]; width: number }[] = [];
  for (const [index, width] of widths.entries()) {
    const last = parts.at(-1);
    if (last && last.width + width <= room) {
      last.columns.push(index + 1);
      last.width += width;
    } else parts.push({ columns: [0, index + 1], width: lead + width });
  }
  if (parts.length === 0) parts.push({ columns: [0], width: lead });
  return parts.map(({ columns, width }) => {
    const part = table.cloneNode(true) as HTMLTableElement;
    for (const row of part.rows)
      row.replaceChildren(...[...row.cells].filter((_, index) => columns.includes(index)));
    part.classList.toggle("cb-squeezed", width > room);
    return part;
  });
}
