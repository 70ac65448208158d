/** Makes a drawing into another, keeping the elements that both have, so that the stylesheet can animate them. */

const keyOf = (node: Node, place: number): string =>
  `${node.nodeName} ${(node as Element).getAttribute?.("data-key") ?? place}`;

/** `data-fixed` keeps an element's children, and `data-keeps` the attributes that the other leaves out. */
export function morph(from: Element, to: Element): void {
  for (const { name } of [...from.attributes])
    if (
      !to.hasAttribute(name) &&
      !/^(?:id|tabindex)$/.test(name) &&
      !(to.hasAttribute("data-keeps") && name.startsWith("data-"))
    )
      from.removeAttribute(name);
  for (const { name, value } of to.attributes)
    if (from.getAttribute(name) !== value) from.setAttribute(name, value);
  if (to.hasAttribute("data-fixed")) return;

  const keyed = (parent: Element): [string, ChildNode][] => {
    let count = 0;
    return [...parent.childNodes].map((node) => [
      keyOf(node, (node as Element).hasAttribute?.("data-key") ? 0 : count++),
      node,
    ]);
  };
  const [had, wanted] = [keyed(from), keyed(to)];
  const [keys, kept] = [new Set(wanted.map(([key]) => key)), new Map(had)];
  for (const [key, node] of had) if (!keys.has(key) || kept.get(key) !== node) node.remove();
  wanted.forEach(([key, model], place) => {
    const node = kept.get(key) ?? model.cloneNode(true);
    kept.delete(key);
    if (from.childNodes[place] !== node) from.insertBefore(node, from.childNodes[place] ?? null);
    if (node instanceof Element) morph(node, model as Element);
    else node.nodeValue = model.nodeValue;
  });
}
