/** In the editor, tells the page what the author does with a pack's own controls, so that a step can do the same. */

/** The shortest that finds it first: by something of its own, or else by its place in its parent. */
function selectorOf(element: Element): string {
  const [root, tag] = [element.getRootNode() as ParentNode, element.localName];
  const own = [
    // Frameworks make up IDs such as ":r1:" anew on each run.
    ...(/^[a-z][\w-]*$/i.test(element.id) ? [`#${element.id}`] : []),
    ...["name", "aria-label", "title"].flatMap((name) =>
      element.hasAttribute(name) ? `${tag}[${name}=${JSON.stringify(element.getAttribute(name))}]` : [],
    ),
  ].find((selector) => root.querySelector(selector) === element);
  const parent = element.parentElement;
  if (own || tag === "body") return own ?? tag;
  const alike = [...(element.parentNode?.children ?? [])].filter(({ localName }) => localName === tag);
  return `${parent ? `${selectorOf(parent)} > ` : ""}${tag}${alike.length > 1 ? `:nth-of-type(${alike.indexOf(element) + 1})` : ""}`;
}

function hear(event: Event): void {
  const [target] = event.composedPath();
  if (!event.isTrusted || !(target instanceof Element)) return;
  const tell = (data: object): void =>
    parent.postMessage({ type: "event", name: "cuebook:acted", data }, "*");
  const input = target.closest<HTMLInputElement>(
    "input:not([type=button], [type=submit], [type=reset]), select, textarea",
  );
  if (input && event.type === "input" && !/file|password/.test(input.type)) {
    const value = /checkbox|radio/.test(input.type)
      ? input.checked
      : /range|number/.test(input.type)
        ? Number(input.value)
        : input.value;
    tell({ fill: { [selectorOf(input)]: value } });
  } else if (
    !input &&
    event.type === "click" &&
    !target.closest("label, option") &&
    !target.matches("html, body")
  )
    tell({ click: selectorOf(target.closest("button, a, summary, [role], [onclick]") ?? target) });
}

export function watch(): void {
  for (const type of ["click", "input"]) addEventListener(type, hear, true);
}
