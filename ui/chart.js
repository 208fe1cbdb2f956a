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

function load(path) {
  window.longRunLabPlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: path, onload: resolve, onerror: reject });
    document.head.append(script);
  });
  return window.longRunLabPlotly;
}

function draw(plot) {
  if (!plot.isConnected || !plot.clientWidth) return;
  const { data, layout } = JSON.parse(plot.figure);
  const height = document.fullscreenElement === plot.parentElement ? 0.88 * screen.height : layout.height;
  plot.drawnWidth = plot.clientWidth;
  plot.style.height = `${height}px`;
  window.Plotly.react(plot, data, { ...layout, template: TEMPLATE, width: plot.drawnWidth, height }, CONFIG);
}

function mount(parent) {
  const box = Object.assign(document.createElement("figure"), { className: "lrl-chart" });
  const plot = document.createElement("div");
  box.append(document.createElement("figcaption"), plot);
  parent.append(box);
  const sizes = new ResizeObserver(() => {
    if (!plot.isConnected) {
      sizes.disconnect();
      window.Plotly?.purge(plot);
    } else if (window.Plotly && plot.clientWidth !== plot.drawnWidth) {
      draw(plot);
    }
  });
  sizes.observe(plot);
  return box;
}

export default function ({ data, parentElement }) {
  const [caption, plot] = (parentElement.querySelector("figure") ?? mount(parentElement)).children;
  caption.textContent = data.title;
  if (plot.figure === data.figure) return;
  plot.figure = data.figure;
  plot.style.minHeight = `${data.height}px`;
  load(data.library).then(
    () => draw(plot),
    () => (plot.textContent = "The chart library could not be loaded. Reload the page."),
  );
}
