/**
 * The npm package behind each library of cdnjs and of Google's host. A name there may be a stranger's package on
 * npm, so nothing is guessed. The facts are those of the repository cdnjs/packages.
 */
const table = `
abcjs ace=ace-builds aframe alpinejs angular.js=angular animate.css animejs aos apexcharts axios babel-core
babel-polyfill=@babel/polyfill babel-standalone=@babel/standalone babylonjs backbone.js=backbone big.js
bignumber.js bodymovin=lottie-web bootstrap bootstrap-icons bootswatch boxicons bulma c3 cannon.js=cannon
Chart.js=chart.js chartist chartjs-plugin-annotation chartjs-plugin-datalabels chartjs-plugin-zoom chess.js
chessboard-js=@chrisoakman/chessboardjs chroma-js clipboard.js=clipboard codemirror countup.js cropperjs
crossfilter crossfilter2 crypto-js cytoscape d3 d3-annotation=d3-svg-annotation d3-array d3-cloud
d3-geo-projection d3-hexbin d3-legend=d3-svg-legend d3-sankey d3-tip dagre dagre-d3 dat-gui=dat.gui
datatables.net date-fns dayjs dc decimal.js dexie dom-to-image dompurify EaselJS=easeljs echarts
fabric.js=fabric fancybox=@fancyapps/fancybox feather-icons FileSaver.js=file-saver flag-icon-css flag-icons
flatpickr flot font-awesome=@fortawesome/fontawesome-free foundation=foundation-sites function-plot fuse.js
gif.js github-markdown-css gl-matrix gsap hammer.js=hammerjs handlebars.js=handlebars highcharts
highlight.js=@highlightjs/cdn-assets hls.js howler html-to-image html2canvas html2pdf.js htmx=htmx.org
immutable interact.js=interactjs ionicons jquery jquery-easing=jquery.easing
jquery.imagesloaded=imagesloaded jquery.isotope=isotope-layout jqueryui=jquery-ui-dist
jqueryui-touch-punch=jquery-ui-touch-punch js-cookie js-yaml jsbarcode jsdiff=diff jspdf jspdf-autotable
jstat jsxgraph jszip KaTeX=katex knockout konva leaflet leaflet.draw=leaflet-draw leaflet.heat
leaflet.markercluster lightbox2 limonte-sweetalert2=sweetalert2 localforage lodash.js=lodash lottie-web
lunr.js=lunr luxon magnific-popup.js=magnific-popup mapbox-gl maplibre-gl markdown-it marked
masonry=masonry-layout MaterialDesign-Webfont=@mdi/font materialize=materialize-css mathjax mathjs matter-js
mermaid meyer-reset=reset-css milligram mo-js=@mojs/core moment-timezone moment.js=moment monaco-editor
mustache.js=mustache normalize=normalize.css noUiSlider=nouislider numeral.js=numeral numeric nvd3
ol3=openlayers openlayers=ol OwlCarousel2=owl.carousel p5.js=p5 pako PapaParse=papaparse paper.js=paper
particles.js pdf-lib pdf.js=pdfjs-dist phaser picocss=@picocss/pico pixi.js plotly.js plyr
popper.js=@popperjs/core preact prism=prismjs processing.js=processing-js proj4js=proj4 prop-types
pure=purecss qrcode qrcode-generator qrcodejs qrious queue-async quill ramda raphael react react-dom
recharts redux regl remixicon require.js=requirejs reveal.js rough.js=roughjs rxjs scrollama
ScrollMagic=scrollmagic seedrandom select2 semantic-ui=semantic-ui-css showdown sigma.js=sigma
simple-statistics simplex-noise skeleton=skeleton-css slick-carousel snap.svg=snapsvg
socket.io=socket.io-client Sortable=sortablejs splidejs=@splidejs/splide sql.js stats.js
svg.js=@svgdotjs/svg.js sweetalert Swiper=swiper tabulator=tabulator-tables tailwindcss
tensorflow=@tensorflow/tfjs tesseract.js three.js=three tinycolor=tinycolor2 tippy.js toastr.js=toastr tone
topojson Turf.js=@turf/turf turndown tween.js=@tweenjs/tween.js twitter-bootstrap=bootstrap two.js typed.js
uikit underscore.js=underscore uuid vanilla-tilt vega vega-embed vega-lite velocity=velocity-animate vexflow
video.js vis vis-network vis-timeline viz.js vue wavesurfer.js waypoints webfont=webfontloader xlsx
angularjs=angular threejs=three d3js=d3 hammerjs`;

/** Reads `name` and `name=package`, between spaces or commas. */
const readPairs = (list: string): [string, string][] =>
  (list.match(/[^\s,]+/g) ?? []).map((pair) => {
    const [name = "", npmName = name] = pair.split("=");
    return [name.toLowerCase(), npmName];
  });

const known = new Map(readPairs(table));

/** The first major version under today's package name, and the name before it. */
const renamed: Record<string, [from: number, before: string]> = {
  "@fortawesome/fontawesome-free": [5, "font-awesome"],
  "@babel/standalone": [7, "babel-standalone"],
  "@babel/polyfill": [7, "babel-polyfill"],
  "@popperjs/core": [2, "popper.js"],
  "@svgdotjs/svg.js": [3, "svg.js"],
  ol: [5, "openlayers"],
};

/** `added` is the operator's CUEBOOK_CDNJS, which goes before the table. */
export function packageBehind(library: string, version: string, added: string): string | undefined {
  const name = new Map(readPairs(added)).get(library.toLowerCase()) ?? known.get(library.toLowerCase());
  const [from = 0, before] = name && Object.hasOwn(renamed, name) ? (renamed[name] ?? []) : [];
  return Number.parseInt(version, 10) < from ? before : name;
}
