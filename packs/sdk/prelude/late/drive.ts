/** Works a pack's own buttons and inputs for the cues `click` and `fill`, as a person would. */

import type { Act } from "../../../../schemas/messages.ts";
import { watch } from "./watch.ts";

const patienceMilliseconds = 4000;
const pause = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));
const missed = new Set<string>();
/** What each input held before a cue first filled it. */
const originals = new Map<string, unknown>();
/** Values for inputs that have gone, as in a closed tab. They are filled when they come back. */
const owed = new Map<string, unknown>();

function search(selector: string, root: ParentNode = document): Element | undefined {
  const inShadows = (): Element | undefined =>
    [...root.querySelectorAll("*")]
      .map(({ shadowRoot }) => shadowRoot && search(selector, shadowRoot))
      .find(Boolean) ?? undefined;
  return root.querySelector(selector) ?? inShadows();
}

/** A selector is waited for only once, so that a wrong one does not hold up every later cue. */
async function find(selector: string): Promise<Element> {
  try {
    document.querySelector(selector);
  } catch {
    throw new Error(
      `A cue's selector ${JSON.stringify(selector)} is not valid CSS. Write one such as "#play" or "button.start".`,
    );
  }
  const until = Date.now() + (missed.has(selector) ? 0 : patienceMilliseconds);
  for (let found = search(selector); ; found = search(selector)) {
    if (found) return found;
    if (Date.now() >= until) break;
    await pause(50);
  }
  missed.add(selector);
  throw new Error(`A cue's selector ${JSON.stringify(selector)} matches nothing in the pack. Correct it.`);
}

function click(element: Element): void {
  const { x, y, width, height } = element.getBoundingClientRect();
  const init = {
    bubbles: true,
    cancelable: true,
    composed: true,
    view: window,
    clientX: x + width / 2,
    clientY: y + height / 2,
    detail: 1,
  };
  if (element.matches(":disabled")) return;
  for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click"]) {
    const Kind = type.startsWith("mouse") ? MouseEvent : PointerEvent;
    element.dispatchEvent(
      new Kind(type, {
        ...init,
        buttons: Number(type.endsWith("down")),
        pointerId: 1,
        pointerType: "mouse",
        isPrimary: true,
      } as PointerEventInit),
    );
  }
}

function fill(element: Element, selector: string, given: unknown): void {
  const fields = "input, select, textarea";
  const input = (
    element.matches(fields) ? element : (element.querySelector(fields) ?? element)
  ) as HTMLInputElement;
  const group =
    input.type === "radio"
      ? [
          ...(input.getRootNode() as ParentNode).querySelectorAll<HTMLInputElement>("input[type=radio]"),
        ].filter(({ name }) => name === input.name)
      : [];
  const isSwitch = input.type === "checkbox" || input.hasAttribute("aria-checked");
  const isOn = input.type === "checkbox" ? input.checked : input.ariaChecked === "true";
  if (!isSwitch && !input.matches(fields))
    throw new Error(`A cue fills ${JSON.stringify(selector)}, which is not an input. Use click for it.`);
  if (!originals.has(selector))
    originals.set(
      selector,
      isSwitch ? isOn : group.length > 0 ? group.find(({ checked }) => checked) : input.value,
    );
  const value = given ?? originals.get(selector);

  if (isSwitch) return void (isOn !== (Boolean(value) && value !== "false") && click(input));
  const options = input instanceof HTMLSelectElement ? [...input.options] : group;
  const chosen =
    value === true && group.length > 0
      ? input
      : (options.find((one) => one === value || one.value === String(value)) ??
        options.find(
          (one) => (("labels" in one && one.labels?.[0]) || one).textContent?.trim() === String(value),
        ));
  if (options.length > 0 && !chosen && value)
    throw new Error(
      `${JSON.stringify(selector)} has no choice ${JSON.stringify(value)}. It has ${options.map((one) => JSON.stringify(one.value)).join(", ")}.`,
    );
  if (group.length > 0) return void (chosen?.matches(":not(:checked)") && click(chosen));
  // React watches the element's own `value`, and would take the event for no change.
  Reflect.set(Object.getPrototypeOf(input), "value", chosen?.value ?? String(value), input);
  for (const type of ["input", "change"])
    input.dispatchEvent(new Event(type, { bubbles: true, composed: true }));
}

/** A value of null puts back what the input first held. */
export async function drive(
  { click: clicked, fill: values = {}, watch: watching }: Act,
  complain: (message: string) => void,
): Promise<void> {
  if (watching) watch();
  const attempt = async (selector: string, act: (element: Element) => void): Promise<void> => {
    await find(selector)
      .then(act)
      .catch(({ message }: Error) => complain(message));
    // A framework draws the result before the next step looks for its element. Timers are slowed in a frame out of sight.
    await new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(0);
    });
  };
  const fillAll = async (entries: [string, unknown][]): Promise<void> => {
    for (const [selector, value] of entries) {
      owed.delete(selector);
      if (originals.has(selector) && !search(selector)) owed.set(selector, value);
      // What was never filled has nothing to put back.
      else if (value !== null || originals.has(selector))
        await attempt(selector, (element) => fill(element, selector, value));
    }
  };
  await fillAll(Object.entries(values));
  if (clicked) await attempt(clicked, click);
  await fillAll([...owed]);
}
