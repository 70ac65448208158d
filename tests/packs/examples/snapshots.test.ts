// Each snapshot.svg is drawn here by its pack's own code, so that print cannot drift from the
// screen. After a change to a pack: npx vitest run tests/packs/examples -u

import { expect, it } from "vitest";
import { circle, label, line, palettes, tag } from "../../../packs/examples/common/svg.js";
import { draw as drawClocks } from "../../../packs/examples/example-gps-clocks/draw.js";
import { scenes as clocks } from "../../../packs/examples/example-gps-clocks/scenes.js";
import { draw as drawFix } from "../../../packs/examples/example-gps-fix/draw.js";
import { scenes as fix } from "../../../packs/examples/example-gps-fix/scenes.js";
import { skyPlot, streetMap, survey } from "../../../packs/examples/example-gps-sky/draw.js";
import { scenes as sky } from "../../../packs/examples/example-gps-sky/scenes.js";
import * as gasLook from "../../../packs/examples/example-particle-sim/draw.js";
import { createGas, HEIGHT, RADIUS, tick, WIDTH } from "../../../packs/examples/example-particle-sim/gas.js";

const colors = palettes.light;
const heading = { "font-weight": 700 };

function figure(title: string, width: number, height: number, parts: string[]) {
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "font-family": "system-ui, sans-serif",
    "font-size": 15,
  };
  const background = tag("rect", { width, height, fill: colors.page });
  return `${tag("svg", root, tag("title", {}, title), background, ...parts)}\n`;
}

function fixFigure() {
  const [width, height] = [300, 236];
  const panels = [
    { title: "1. A delay puts you on a circle", view: fix.delay.view(1) },
    { title: "2. Two circles cross twice", view: fix.cross.view() },
    { title: "3. Clock 1 ms fast: no agreement", view: fix.correct.view(0) },
    { title: "4. Clock corrected: one point", view: fix.correct.view(1) },
  ];
  const parts = panels.flatMap(({ title, view }, i) => {
    const [x, y] = [4 + (i % 2) * 312, 30 + Math.floor(i / 2) * 270];
    // The panel's edge crops the 50 units of readout, which would be too small to read.
    const picture = drawFix(view, { width, height: height + 51, colors });
    return [
      label([x, y - 10], title, colors, { ...heading, "text-anchor": "start" }),
      tag("svg", { x, y, width, height }, picture),
      tag("rect", { x, y, width, height, fill: "none", stroke: colors.rule }),
    ];
  });
  return figure("Circles round three satellites meet only when the clock is right", 620, 540, parts);
}

function skyFigure() {
  const rows = [
    { title: "Open sky", view: sky.open.view() },
    { title: "Between buildings", view: sky.street.view() },
  ];
  const parts = rows.flatMap(({ title, view }, i) => {
    const y = i * 220;
    const { inView, along, across } = survey(view);
    const notes = [
      [title, colors.text, 700],
      [`${inView.length} satellites in view`, colors.blue, 400],
      ["Error of a fix:", colors.orange, 400],
      [`±${along.toFixed(1)} m along street`, colors.orange, 400],
      [`±${across.toFixed(1)} m across`, colors.orange, 400],
    ] as const;
    const panel = { width: 215, height: 204, colors };
    return [
      ...notes.map(([text, fill, weight], row) =>
        label([8, y + 66 + row * 22 + (row > 1 ? 10 : 0)], text, colors, {
          fill,
          "font-weight": weight,
          "text-anchor": "start",
        }),
      ),
      tag("g", { transform: `translate(185 ${y + 8})` }, skyPlot(view, panel)),
      tag("g", { transform: `translate(403 ${y + 8})` }, streetMap(view, panel)),
    ];
  });
  const divider = line(
    [
      [0, 220],
      [620, 220],
    ],
    { stroke: colors.rule },
  );
  return figure("Buildings hide satellites and smear fixes across the street", 620, 440, [...parts, divider]);
}

function clocksFigure() {
  const picture = drawClocks(clocks.gps.view(), { width: 660, height: 385, colors });
  return figure(clocks.gps.description, 660, 385, [picture]);
}

function gasFigure() {
  const { box, heat } = gasLook.palettes.light;
  const gas = createGas();
  // Collisions magnify rounding, so a longer run could differ between machines.
  for (let i = 0; i < 60; i++) tick(gas);
  const discs = gas.particles.map((particle) =>
    circle([particle.x, particle.y], RADIUS, { fill: gasLook.colorOf(particle, heat) }),
  );
  return figure("Fast particles spread from the middle of a cold gas", WIDTH, HEIGHT, [
    tag("rect", { width: WIDTH, height: HEIGHT, rx: 8, fill: box }),
    ...discs,
    tag("rect", { x: 10, y: HEIGHT - 46, width: 250, height: 36, rx: 6, fill: colors.page }),
    label([44, HEIGHT - 22], "slow", colors, { "font-size": 18 }),
    ...heat.map((fill, i) => circle([82 + i * 16, HEIGHT - 28], 6, { fill })),
    label([230, HEIGHT - 22], "fast", colors, { "font-size": 18 }),
  ]);
}

it.each([
  ["example-gps-fix", fixFigure],
  ["example-gps-sky", skyFigure],
  ["example-gps-clocks", clocksFigure],
  ["example-particle-sim", gasFigure],
])("the snapshot of %s is up to date", async (pack, drawFigure) => {
  await expect(drawFigure()).toMatchFileSnapshot(`../../../packs/examples/${pack}/snapshot.svg`);
});
