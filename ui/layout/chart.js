// Keeps one plotly chart mounted and redraws it in place. Streamlit calls this whenever `data` changes.

const FULL_SCREEN = {
  name: "Full screen",
  icon: { width: 24, height: 24, path: "M3 3h7v2H5v5H3zM14 3h7v7h-2V5h-5zM3 14h2v5h5v2H3zM19 14h2v7h-7v-2h5z" },
  click: (plot) => (document.fullscreenElement ? document.exitFullscreen() : plot.parentElement.requestFullscreen()),
};
// On a touch screen a swipe scrolls the page. The zoom button lends the chart one drag.
const TOUCH = matchMedia("(pointer: coarse)").matches;
const BUTTONS = ["zoom2d", ...(TOUCH ? [] : ["pan2d"]), "resetScale2d", ...(document.fullscreenEnabled ? [FULL_SCREEN] : [])];
const CONFIG = { displaylogo: false, modeBarButtons: [BUTTONS], displayModeBar: TOUCH || "hover" };
// The width up to which the sidebar is a sheet over the foot of the page.
const PHONE = matchMedia("(max-width: 768px)");
// Text takes the page's colour through CSS, and everything else here suits both themes.
const AXIS = { gridcolor: "rgba(128,128,128,.22)", linecolor: "rgba(128,128,128,.5)" };
const TEMPLATE = {
  layout: {
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    font: { family: '"Source Sans", sans-serif' },
    modebar: { bgcolor: "rgba(0,0,0,0)", color: "#888", activecolor: "#1380c4" },
    xaxis: { ...AXIS, showgrid: false, showline: true, ticks: "outside", tickcolor: AXIS.linecolor },
    yaxis: { ...AXIS, ticklabelstandoff: 4 },
  },
};
// The first charts shrink, down to this many pixels, so that they end within a projector's screen.
const LEAST_HEIGHT = 220;
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };

function load(path) {
  window.longRunLabPlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: path, onload: resolve, onerror: reject });
    document.head.append(script);
  });
  return window.longRunLabPlotly;
}

function heightOf(plot) {
  if (document.fullscreenElement === plot.parentElement) return 0.88 * screen.height;
  if (PHONE.matches) return Math.min(plot.fullHeight, Math.max(0.9 * plot.clientWidth, 300));
  const first = plot.closest(".st-key-panel-0")?.querySelector(".lrl-chart");
  const top = (element) => element.getBoundingClientRect().top + (plot.closest("section")?.scrollTop ?? scrollY);
  if (!first || top(first) !== top(plot.parentElement) || innerWidth < 900) return plot.fullHeight;
  const room = Math.floor(innerHeight - top(plot) - 4);
  return room < LEAST_HEIGHT / 2 ? plot.fullHeight : Math.min(plot.fullHeight, Math.max(room, LEAST_HEIGHT));
}

// Everything about a figure but its curves, its ranges, its title and the numbers in its legend.
function outlineOf(figure, size) {
  const kept = (key, value) => (key === "name" ? value.replace(/-?[\d.]+/g, 0) : value);
  return JSON.stringify([figure, size], (key, value) => (/^(x|y|range|meta)$/.test(key) ? 0 : kept(key, value)));
}

// Moving the curves alone takes a third of the time of a full redraw.
function moveCurves(plot, data) {
  window.Plotly.animate(plot, { data }, AT_ONCE).catch(() => {}); // It rejects when a newer move overtakes this one.
  const names = data.filter((trace) => trace.showlegend).map((trace) => trace.name);
  plot.querySelectorAll(".legendtext").forEach((entry, i) => {
    if (entry.dataset.unformatted === names[i]) return;
    entry.dataset.unformatted = names[i];
    entry.textContent = new DOMParser().parseFromString(names[i], "text/html").body.textContent;
  });
}

// While a slider moves, live.js sets `plot.moving`, a figure in place of the server's, and `plot.frame`, the parts of
// its layout that must hold still.
function draw(plot, { afresh } = {}) {
  if (!plot.isConnected || !plot.clientWidth || !window.Plotly) return;
  const { data, layout } = plot.moving ? structuredClone(plot.moving) : JSON.parse(plot.figure);
  const before = plot.outline;
  plot.size = { width: plot.clientWidth, height: heightOf(plot) };
  plot.outline = outlineOf({ data, layout }, plot.size);
  if (plot.previousSibling.textContent !== layout.meta.title) plot.previousSibling.textContent = layout.meta.title;
  if (plot.frame && !afresh && before === plot.outline) return moveCurves(plot, data);
  if (before) window.Plotly.animate(plot, [], AT_ONCE); // Drops a move that is still waiting for its frame.
  plot._transitioning = false; // Until the last move has signed off, plotly would not fit the axes.
  for (const [part, fixed] of Object.entries(structuredClone(plot.frame ?? {}))) Object.assign(layout[part], fixed);
  plot.style.height = `${plot.size.height}px`;
  window.Plotly.react(plot, data, { ...layout, template: TEMPLATE, ...plot.size, dragmode: !TOUCH && "zoom" }, CONFIG);
  if (before || !TOUCH) return;
  plot.on("plotly_relayout", (change) => "dragmode" in change || window.Plotly.relayout(plot, { dragmode: false }));
}

// A slider in the sheet brings the first chart into the space above, unless one is there already.
function revealChart({ target }) {
  const sheet = target.closest?.('[data-testid="stSidebar"]');
  if (!PHONE.matches || !sheet || !target.closest('.lrl-slider, [data-testid="stSlider"]')) return;
  const charts = [...document.querySelectorAll(".lrl-chart")];
  const inView = ({ top, bottom }) => top >= 0 && bottom <= sheet.getBoundingClientRect().top;
  if (!charts.some((chart) => inView(chart.getBoundingClientRect()))) charts[0]?.scrollIntoView();
}

if (!window.longRunLabReveal) document.addEventListener("pointerdown", (window.longRunLabReveal = revealChart), true);

function mount(parent) {
  const box = Object.assign(document.createElement("figure"), { className: "lrl-chart" });
  const plot = Object.assign(document.createElement("div"), { redraw: (options) => draw(plot, options) });
  box.append(document.createElement("figcaption"), plot);
  parent.append(box);
  const refit = () => {
    if (!plot.isConnected) {
      sizes.disconnect();
      window.Plotly?.purge(plot);
    } else if (plot.clientWidth !== plot.size?.width || heightOf(plot) !== plot.size.height) {
      draw(plot);
    }
  };
  const sizes = new ResizeObserver(() => requestAnimationFrame(refit));
  // Text that arrives above a chart changes the size of the page, and a lower window that of the section.
  for (const element of [plot, plot.closest(".block-container"), plot.closest("section")]) {
    if (element) sizes.observe(element);
  }
  return box;
}

export default function ({ data, parentElement }) {
  const [caption, plot] = (parentElement.querySelector("figure") ?? mount(parentElement)).children;
  if (plot.figure === data.figure) return;
  Object.assign(plot, { figure: data.figure, fullHeight: data.height });
  if (plot.moving) return;
  caption.textContent = data.title;
  if (!plot.size) plot.style.height = `${heightOf(plot)}px`;
  if (!data.library) return; // A slide has the library already, and its slider draws.
  load(data.library).then(
    () => draw(plot),
    () => (plot.textContent = "The chart library could not be loaded. Reload the page."),
  );
}
