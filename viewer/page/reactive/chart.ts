/** The chart, for Preact, which unlike React sets an SVG attribute under the very name that it is given. */
import { options } from "preact";

export { Chart } from "../../components/chart/chart.tsx";

options.vnode = (node) => {
  if (typeof node.type !== "string") return;
  const spelled = Object.entries(node.props).map(([name, value]) => [
    name === "tabIndex"
      ? "tabindex"
      : name.replace(/(?<=^(?:text|fill|stroke|font))[A-Z]/, (letter) => `-${letter.toLowerCase()}`),
    value,
  ]);
  node.props = Object.fromEntries(spelled);
};
