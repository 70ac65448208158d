import type { Placement } from "../../schemas/packs.ts";
import { make } from "../stage/make.ts";
import { frameBox, toConfig } from "../stage/placing.ts";
import { fetchPlacement } from "../stage/shared.ts";
import { say } from "../stage/words.ts";
import { StagedElement } from "./staged-element.ts";

const home = new URL(import.meta.url).origin;

export class VisualElement extends StagedElement {
  static observedAttributes = ["id", "pack", "version", "host", "height", "props", "catch-up"];

  #box = make("span", { className: "cb-frame" });
  /** Undefined while it is being looked up. */
  #placement: Placement | null | undefined;
  #asked = "";
  #sized = "";

  get props(): Record<string, unknown> | undefined {
    return this.readObject("props");
  }

  set props(value: unknown) {
    this.write("props", value);
  }

  protected update(): void {
    const [host = home, pack = "", version] = ["host", "pack", "version"].map((name) => this.read(name));
    const wanted = JSON.stringify([host, pack, version]);
    if (wanted !== this.#asked) {
      this.#asked = wanted;
      this.#show(undefined, pack);
      this.#lookUp(host.replace(/\/$/, ""), pack, version);
    }
    // A clone, or markup that was saved from a running page, brings a box that is not this one.
    for (const stale of this.querySelectorAll(":scope > .cb-frame")) if (stale !== this.#box) stale.remove();
    if (this.#box.parentNode !== this) this.prepend(this.#box);
    this.classList.add("cb-visual");

    const pixels = Math.min(Number.parseFloat(this.read("height") ?? ""), 10_000);
    const height = this.read("height") === "auto" ? "auto" : pixels > 0 ? pixels : undefined;
    const size = Object.entries(frameBox(height, this.#placement))
      .map((pair) => pair.join(":"))
      .join(";");
    // A height that the pack asked for lasts until the author gives another.
    if (size !== this.#sized) this.#box.style.cssText = size;
    this.#sized = size;
    const catchUp = this.read("catch-up") === "latest" ? "latest" : undefined;
    this.dataset.visual = JSON.stringify(
      toConfig({ id: pack, height, catchUp, props: this.props }, this.#placement),
    );
  }

  async #lookUp(host: string, pack: string, version?: string): Promise<void> {
    const asked = this.#asked;
    const placement = pack ? await fetchPlacement(host, pack, version) : null;
    if (asked !== this.#asked) return;
    this.#show(placement, pack);
    this.attributeChangedCallback();
    if (placement) return;
    const problem = pack
      ? `${host} did not answer, or has no version of "${pack}" that fits "${version ?? "latest"}". Check "pack" and "version", and that this page's connect-src allows the host.`
      : 'It needs pack="NAME". Here "id" is only the element\'s own.';
    this.complain(problem, true);
  }

  #show(placement: Placement | null | undefined, pack: string): void {
    this.#placement = placement;
    this.dataset.state = placement === null ? "failed" : "waiting";
    const { snapshot, description, title = pack } = placement ?? {};
    const words = placement === null ? say("This visual is not available.") : title;
    this.#box.replaceChildren(
      snapshot
        ? make("img", { className: "cb-snapshot", src: snapshot, alt: description ?? title })
        : make("span", { className: "cb-placeholder", textContent: words }),
      placement
        ? make("span", { className: "cb-failed", textContent: say("The interactive version did not load.") })
        : "",
    );
  }
}
