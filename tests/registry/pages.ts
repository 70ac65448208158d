// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the pages hold code of their own.
/** Pages as people write them. Each has its library paint the colour COLOUR, which is filled in later. */

const script = (url) => `<script src="${url}"></script>`;
const sheet = (url) => `<link rel="stylesheet" href="${url}">`;
const cdnjs = (path) => `https://cdnjs.cloudflare.com/ajax/libs/${path}`;
const jsdelivr = (path) => `https://cdn.jsdelivr.net/npm/${path}`;
const page = (head, body, code = "", type = "text/javascript") =>
  `<!DOCTYPE html><html><head><meta charset="utf-8">${head}</head><body>${body}<script type="${type}">${code}</script></body></html>`;
const box = '<div id="box" style="width:400px;height:180px"></div>';
const paint = 'box.style.background = "COLOUR"';
/** Only a face that has really arrived counts. */
const withFont = (family) =>
  `onload = () => document.fonts.ready.then(() => [...document.fonts].some((face) => face.family.includes("${family}") && face.status === "loaded") && (${paint}))`;
const d3 = (url, scale) =>
  page(
    script(url),
    box,
    `d3.select("#box").append("svg").append("rect").attr("width", ${scale}().range([0, 300])(1)).attr("height", 150).attr("fill", "COLOUR")`,
  );
const cube = `const renderer = new THREE.WebGLRenderer(); renderer.setSize(400, 180); document.body.append(renderer.domElement);
  const scene = new THREE.Scene(), camera = new THREE.PerspectiveCamera(50, 2); camera.position.z = 1.5;
  scene.add(new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshBasicMaterial({ color: "COLOUR" })));
  renderer.setAnimationLoop(() => renderer.render(scene, camera));`;

export const pages = {
  "p5-sound.html": page(
    script(cdnjs("p5.js/1.9.4/p5.js")) + script(cdnjs("p5.js/1.9.4/addons/p5.sound.min.js")),
    "",
    `let tone; function setup() { createCanvas(400, 180); tone = new p5.Oscillator("sine"); new p5.Amplitude(); } function draw() { if (tone) background("COLOUR"); }`,
  ),
  "d3-3.html": d3("http://d3js.org/d3.v3.min.js", "d3.scale.linear"),
  "d3-4.html": d3("https://d3js.org/d3.v4.js", "d3.scaleLinear"),
  "d3-5.html": d3("//d3js.org/d3.v5.min.js", "d3.scaleLinear"),
  "d3-6.html": d3("https://unpkg.com/d3@6", "d3.scaleLinear"),
  "d3-7-module.html": page(
    "",
    box,
    `import * as d3 from "${jsdelivr("d3@7/+esm")}"; d3.select("#box").style("background", d3.rgb("COLOUR"))`,
    "module",
  ),
  "three-map.html": page(
    `<script type="importmap">{ "imports": { "three": "https://unpkg.com/three@0.160.0/build/three.module.js", "three/addons/": "https://unpkg.com/three@0.160.0/examples/jsm/" } }</script>`,
    "",
    `import * as THREE from "three"; import { OrbitControls } from "three/addons/controls/OrbitControls.js"; ${cube} new OrbitControls(camera, renderer.domElement);`,
    "module",
  ),
  "three-r128.html": page(script(cdnjs("three.js/r128/three.min.js")), "", cube),
  "chart-js.html": page(
    script(jsdelivr("chart.js")),
    '<div style="width:400px"><canvas id="c"></canvas></div>',
    `new Chart(c, { type: "bar", data: { labels: ["a"], datasets: [{ data: [3], backgroundColor: "COLOUR" }] }, options: { animation: false } })`,
  ),
  "plotly.html": page(
    script("https://cdn.plot.ly/plotly-2.27.0.min.js"),
    box,
    `Plotly.newPlot(box, [{ type: "bar", y: [3], marker: { color: "COLOUR" } }], { margin: { t: 0, b: 20 } })`,
  ),
  "vega-lite.html": page(
    ["vega@5", "vega-lite@5", "vega-embed@6"].map((name) => script(jsdelivr(name))).join(""),
    box,
    `vegaEmbed("#box", { width: 300, height: 140, data: { values: [{ a: "x", b: 3 }] }, mark: { type: "bar", color: "COLOUR" }, encoding: { x: { field: "a" }, y: { field: "b", type: "quantitative" } } })`,
  ),
  "leaflet.html": page(
    `<link rel="stylesheet" href="https://unpkg.com/leaflet@1.9.4/dist/leaflet.css" integrity="sha256-p4NxAoJBhIIN+hmNHrzRCf9tD/miZyoHS5obTRR9BMY=" crossorigin="">${script("https://unpkg.com/leaflet@1.9.4/dist/leaflet.js")}`,
    box,
    `const map = L.map("box").setView([0, 0], 3);
     L.marker([0, 0]).addTo(map).getElement().onload = () => L.geoJSON({ type: "Polygon", coordinates: [[[-20, -9], [20, -9], [20, 9], [-20, 9], [-20, -9]]] }, { style: { fillColor: "COLOUR", fillOpacity: 1 } }).addTo(map);`,
  ),
  "react-babel.html": page(
    [
      "react/umd/react.development.js",
      "react-dom/umd/react-dom.development.js",
      "@babel/standalone/babel.min.js",
    ]
      .map((path) => script(`https://unpkg.com/${path}`))
      .join(""),
    box,
    `ReactDOM.createRoot(box).render(<div style={{ height: 180, background: "COLOUR" }} />)`,
    "text/babel",
  ),
  "react-esm.html": page(
    "",
    box,
    `import React, { useState } from "https://esm.sh/react@18"; import { createRoot } from "https://esm.sh/react-dom@18/client";
     createRoot(box).render(React.createElement(() => React.createElement("div", { style: { height: 180, background: useState("COLOUR")[0] } })))`,
    "module",
  ),
  "vue.html": page(
    script("https://unpkg.com/vue@3/dist/vue.global.js"),
    `<div id="app"><div :style="{ height: '180px', background: colour }"></div></div>`,
    `Vue.createApp({ data: () => ({ colour: "COLOUR" }) }).mount("#app")`,
  ),
  "katex.html": page(
    sheet(jsdelivr("katex@0.16.9/dist/katex.min.css")) + script(jsdelivr("katex@0.16.9/dist/katex.min.js")),
    box,
    `katex.render("x^2", box); ${withFont("KaTeX_Math")}`,
  ),
  "mathjax.html": page(
    `<script>MathJax = { startup: { pageReady: () => MathJax.startup.defaultPageReady().then(() => document.querySelector("mjx-menclose") && (${paint})) } }</script>${script(jsdelivr("mathjax@3/es5/tex-mml-chtml.js"))}`,
    `\\(\\cancel{x}\\)${box}`,
  ),
  "font-awesome.html": page(
    sheet(cdnjs("font-awesome/6.4.0/css/all.min.css")),
    `<i class="fa-solid fa-house"></i>${box}`,
    withFont("Font Awesome 6 Free"),
  ),
  "font-awesome-4.html": page(
    sheet("https://maxcdn.bootstrapcdn.com/font-awesome/4.7.0/css/font-awesome.min.css"),
    `<i class="fa fa-home"></i>${box}`,
    withFont("FontAwesome"),
  ),
  "google-fonts.html": page(
    `<link rel="preconnect" href="https://fonts.gstatic.com" crossorigin>${sheet("https://fonts.googleapis.com/css2?family=Inter:wght@100..900&family=Lobster&display=swap")}`,
    `<p style="font-family:Inter">Words</p>${box}`,
    withFont("Inter"),
  ),
  "fonts-import.html": page(
    `<style>@import url('https://fonts.googleapis.com/css?family=Muli:400,700&display=swap'); p { font-family: Muli }</style>`,
    `<p>Words</p>${box}`,
    withFont("Muli"),
  ),
  "tailwind.html": page(
    `${script("https://cdn.tailwindcss.com")}<script>tailwind.config = { theme: { extend: { colors: { brand: "COLOUR" } } } }</script>`,
    '<div class="h-44 w-96 bg-brand"></div>',
  ),
  "jquery.html": page(
    script("https://code.jquery.com/jquery-3.7.1.min.js") +
      script("https://ajax.googleapis.com/ajax/libs/jqueryui/1.13.2/jquery-ui.min.js"),
    box,
    `$(() => $("#box").draggable().css("background", "COLOUR"))`,
  ),
  "skypack.html": page(
    "",
    box,
    `const { default: chroma } = await import("https://cdn.skypack.dev/chroma-js@2"); box.style.background = chroma("COLOUR").hex()`,
    "module",
  ),
  "atlas.html": page(
    script("https://unpkg.com/topojson-client@3"),
    box,
    `fetch("${jsdelivr("world-atlas@2/countries-110m.json")}").then((r) => r.json()).then((world) => topojson.feature(world, world.objects.countries).features.length > 100 && (${paint}))`,
  ),
  "matter.html": page(
    script(cdnjs("matter-js/0.19.0/matter.min.js")),
    box,
    `Matter.Render.run(Matter.Render.create({ element: box, engine: Matter.Engine.create(), options: { width: 400, height: 180, wireframes: false, background: "COLOUR" } }))`,
  ),
  "assistant-chart.jsx": `import React from "react";
import { Bar, BarChart } from "recharts";
import { Play } from "lucide-react";
export default function Sales() {
  return <div className="flex p-2"><Play /><BarChart width={300} height={170} data={[{ a: 3 }]}><Bar dataKey="a" fill="COLOUR" isAnimationActive={false} /></BarChart></div>;
}`,
  "assistant-form.tsx": `import { useState } from "react";
import { Card, CardContent } from "@/components/ui/card";
import { Slider } from "@/components/ui/slider";
import { Tabs, TabsContent, TabsList, TabsTrigger } from "@/components/ui/tabs";
const App = () => {
  const [size, setSize] = useState<number[]>([3]);
  return <Card><CardContent><Slider value={size} onValueChange={setSize} /><Tabs defaultValue="a"><TabsList><TabsTrigger value="a">A</TabsTrigger></TabsList><TabsContent value="a" className="h-24 bg-[COLOUR]" /></Tabs></CardContent></Card>;
};
export default App;`,
};
