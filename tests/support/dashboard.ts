import { expect } from "vitest";

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const source = (page) => page.getByRole("textbox", { name: "Article source" });
export const sourceText = async (page) => (await page.locator(".cm-line").allTextContents()).join("\n");
export const saved = (page) => page.getByText("Saved", { exact: true }).waitFor();

export async function fill(page, fields) {
  for (const [label, value] of Object.entries(fields))
    await page.getByLabel(label, { exact: true }).fill(value);
}

export async function previewOf(page) {
  await expect.poll(() => page.frame({ url: /admin\/preview/ })).toBeTruthy();
  return page.frame({ url: /admin\/preview/ });
}

/** Drops or pastes a file on an element, as a file manager would. */
export function deliver(target, how, name, content) {
  return target.evaluate(
    (element, [type, fileName, bytes]) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(bytes)], fileName));
      const { x, y } = element.getBoundingClientRect();
      const init = {
        bubbles: true,
        cancelable: true,
        dataTransfer: data,
        clipboardData: data,
        clientX: x + 20,
        clientY: y + 8,
      };
      element.dispatchEvent(type === "drop" ? new DragEvent(type, init) : new ClipboardEvent(type, init));
    },
    [how, name, [...Buffer.from(content)]],
  );
}

export async function publish(page) {
  await button(page, "Publish").click();
  await button(page, "Publish now").click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
}
