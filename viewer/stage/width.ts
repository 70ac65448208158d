/** Returns a function that takes the width that a pack needs, and keeps `--narrowed` at the share of it that there is room for. */
export function createWidthFitter(box: HTMLElement): (needed: number) => void {
  let sizes: ResizeObserver | undefined;
  const fit = (share: number): void =>
    box.style.setProperty("--narrowed", share > 0 && share < 1 ? String(Math.max(0.1, share)) : null);
  return (needed) => {
    sizes?.disconnect();
    if (!needed) return fit(1);
    // The box's height may follow, which an observer must not cause in its own turn.
    sizes = new ResizeObserver(() => requestAnimationFrame(() => fit(box.clientWidth / needed)));
    sizes.observe(box);
  };
}
