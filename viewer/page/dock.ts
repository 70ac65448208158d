/** The buttons in the corner of an article. What they open is loaded on the first press. */
import { say, tongue } from "../stage/words.ts";

const discussion = () => import("../community/discussion.ts");
const panels = {
  [say("Discuss")]: discussion,
  [document.querySelector("article[data-answers]") ? say("Ask") : say("Search")]: () =>
    import("../assistant/chat.ts"),
  [say("Bookmark")]: () => import("../community/bookmark.ts"),
};

export function addDock(slug: string): void {
  const dock = Object.assign(document.createElement("nav"), {
    className: "cb-dock",
    ariaLabel: say("Take part"),
    lang: tongue().lang,
  });
  let selection: Range | undefined;
  const noteSelection = (): void => {
    const selected = getSelection();
    selection = selected?.type === "Range" ? selected.getRangeAt(0).cloneRange() : undefined;
  };
  // On a touch screen the selection is gone by the time of the click.
  dock.onpointerdown = dock.onkeydown = noteSelection;
  for (const [label, load] of Object.entries(panels)) {
    const button = Object.assign(document.createElement("button"), { textContent: label });
    button.onclick = () =>
      load().then(
        ({ open }) => open({ slug, selection }),
        () => Object.assign(button, { textContent: say("Reload the page") }),
      );
    dock.append(button);
  }
  document.body.append(dock);
  const discuss = (): unknown => discussion().then(({ open }) => open({ slug }));
  document.querySelector(".cb-comment-count")?.addEventListener("click", discuss);
  if (location.hash.startsWith("#cb-discuss")) discuss();
}
