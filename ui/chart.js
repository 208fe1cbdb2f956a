// Keeps one plotly chart mounted and redraws it in place. Streamlit calls this whenever `data` changes.

const FULL_SCREEN = {
  name: "Full screen",
  icon: { width: 24, height: 24, path: "M3 3h7v2H5v5H3zM14 3h7v7h-2V5h-5zM3 14h2v5h5v2H3zM19 14h2v7h-7v-2h5z" },
  click: (plot) => (document.fullscreenElement ? document.exitFullscreen() : plot.parentElement.requestFullscreen()),
};
const CONFIG = { displaylogo: false, modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", FULL_SCREEN]] };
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

function load(path) {
  window.longRunLabPlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: path, onload: resolve, onerror: reject });
    document.head.append(script);
  });
  return window.longRunLabPlotly;
}

function heightOf(plot) {
  if (document.fullscreenElement === plot.parentElement) return 0.88 * screen.height;
  const first = plot.closest(".st-key-panel-0")?.querySelector(".lrl-chart");
  const top = (element) => element.getBoundingClientRect().top + (plot.closest("section")?.scrollTop ?? scrollY);
  if (!first || top(first) !== top(plot.parentElement) || innerWidth < 900) return plot.fullHeight;
  const room = Math.floor(innerHeight - top(plot) - 4);
  return room < LEAST_HEIGHT / 2 ? plot.fullHeight : Math.min(plot.fullHeight, Math.max(room, LEAST_HEIGHT));
}

// While a slider moves, live.js sets `plot.moving` to a figure that takes the place of the server's.
function draw(plot) {
  if (!plot.isConnected || !plot.clientWidth || !window.Plotly) return;
  const { data, layout } = plot.moving ? structuredClone(plot.moving) : JSON.parse(plot.figure);
  plot.previousSibling.textContent = layout.meta.title;
  plot.size = { width: plot.clientWidth, height: heightOf(plot) };
  plot.style.height = `${plot.size.height}px`;
  window.Plotly.react(plot, data, { ...layout, template: TEMPLATE, ...plot.size }, CONFIG);
}

function mount(parent) {
  const box = Object.assign(document.createElement("figure"), { className: "lrl-chart" });
  const plot = Object.assign(document.createElement("div"), { redraw: () => draw(plot) });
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
  load(data.library).then(plot.redraw, () => (plot.textContent = "The chart library could not be loaded. Reload the page."));
}
