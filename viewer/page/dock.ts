/** The buttons in the corner of an article. What they open is loaded on the first press. */

const panels = {
  Discuss: () => import("../community/discussion.ts"),
  [document.querySelector("article[data-answers]") ? "Ask" : "Search"]: () => import("../assistant/chat.ts"),
  Bookmark: () => import("../community/bookmark.ts"),
};

export function addDock(slug: string): void {
  const dock = Object.assign(document.createElement("nav"), { className: "cb-dock", ariaLabel: "Take part" });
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
        () => Object.assign(button, { textContent: "Reload the page" }),
      );
    dock.append(button);
  }
  document.body.append(dock);
  if (location.hash.startsWith("#cb-discuss")) panels.Discuss().then(({ open }) => open({ slug }));
}
