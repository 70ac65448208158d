import type { CueConfig } from "../stage/config.ts";
import { StagedElement } from "./staged-element.ts";

const moments = ["visible", "click", "scroll"] as const;

export class CueElement extends StagedElement {
  static observedAttributes = [
    "target",
    "name",
    "when",
    "params",
    "offset",
    "leave",
    "once",
    "click",
    "fill",
  ];

  #root = this.attachShadow({ mode: "open" });
  #slot = this.#root.appendChild(document.createElement("slot"));

  get params(): Record<string, unknown> | undefined {
    return this.readObject("params");
  }

  set params(value: unknown) {
    this.write("params", value);
  }

  // Every element has a `when` method in some browsers, so frameworks set the property and not the attribute.
  get when(): string | undefined {
    return this.read("when");
  }

  set when(value: unknown) {
    this.write("when", value);
  }

  get fill(): Record<string, unknown> | undefined {
    return this.readObject("fill");
  }

  set fill(value: unknown) {
    this.write("fill", value);
  }

  protected update(): void {
    const fill = this.fill as CueConfig["fill"];
    // `click` is every element's method, so a framework may have put the selector there.
    const click = typeof this.click === "string" ? String(this.click) : this.read("click");
    const [target, name, leave, given = "visible"] = ["target", "name", "leave", "when"].map((key) =>
      this.read(key),
    );
    const when = moments.find((moment) => moment === given);
    if (!target || !(name || click || fill) || !when) {
      delete this.dataset.cue;
      this.complain(
        when
          ? 'It needs both target="…" and name="…", or click or fill.'
          : `"when" must be one of ${moments.join(", ")}.`,
      );
      return;
    }
    const offset = Number(this.read("offset"));
    const cue: CueConfig = {
      target,
      name,
      when,
      leave,
      click,
      fill,
      params: this.params,
      offset: offset >= 0 && offset <= 1 ? offset : undefined,
      once: this.hasAttribute("once") && this.read("once") !== "false",
    };
    this.dataset.cue = JSON.stringify(cue);

    this.#slot.textContent = when === "click" ? (name ?? click ?? "") : "";
    if ((when === "click") === (this.#slot.parentNode !== this.#root)) return;
    const button = Object.assign(document.createElement("button"), { type: "button", part: "button" });
    if (when === "click") button.append(this.#slot);
    this.#root.replaceChildren(when === "click" ? button : this.#slot);
  }
}
