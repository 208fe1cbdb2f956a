// A slider that moves the first charts and the key numbers while it is held, from positions that were packed by
// core/reports/positions.py. Streamlit calls this as the slider, and at the end of each rerun as its feed. An exported
// slide calls it too, and has no server to tell.

// `slider` is the page's live slider, `feed` the server's latest word, and `positions` those from the feed's URL.
const live = (window.longRunLabLive ??= {});
const SWEEP_MS = 8000;
// With reduced motion, play shows a few stills instead of a sweep.
const STILLS = 5;
const RESEND_MS = 3000;

const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

export function unpack(text) {
  const nodes = [];
  for (const node of JSON.parse(text)) {
    if (node === null || typeof node !== "object") nodes.push(node);
    else if (!Array.isArray(node)) nodes.push(Object.fromEntries(Object.entries(node).map(([k, i]) => [k, nodes[i]])));
    else if (node[0] === "runs") nodes.push(node.slice(1).flatMap(([first, count]) => nodes.slice(first, first + count)));
    else if (typeof node[0] !== "string") nodes.push(node.map((i) => nodes[i]));
    else {
      const binary = atob(node[1]);
      const bytes = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
      nodes.push(new (node[0] === "f4" ? Float32Array : Float64Array)(bytes.buffer));
    }
  }
  return nodes.at(-1);
}

// The axes and margins that a chart has now. A sweep widens the axes to suit most of its positions.
function frameOf(plot, place, sweeping) {
  const { _size, legend, height } = plot._fullLayout;
  const { l, r, t, b } = _size;
  const frame = {
    margin: { l, r, t, b, autoexpand: false },
    // A legend that gains a row must grow downwards, since the margin cannot make room for it.
    legend: { yref: "container", yanchor: "top", y: 1 - Math.max(t - (legend?._height ?? t), 0) / height },
  };
  for (const axis of ["xaxis", "yaxis"]) {
    const ranges = sweeping ? live.positions.flatMap(({ figures }) => [figures[place]?.layout[axis].range ?? []]) : [];
    const range = plot.layout[axis].range.map((now, end) => {
      const ends = ranges.flatMap((other) => other[end] ?? []).sort((a, b) => (end ? b - a : a - b));
      return ends.length ? Math[end ? "max" : "min"](now, ends[Math.floor(ends.length / 10)]) : now;
    });
    frame[axis] = { range, autorange: false, automargin: false };
  }
  return frame;
}

// Draw a position, or with none, go back to the server's charts. `hold` is "drag" or "sweep" while axes stay still.
function showCharts(position, hold, where) {
  const count = position ? Math.max(...live.positions.map(({ figures }) => figures.length)) : 0;
  document.querySelectorAll(".st-key-panel-0 .lrl-chart > div").forEach((plot, place) => {
    const follows = place < count && Boolean(plot.layout || !hold);
    const figure = follows ? position.figures[place] : undefined;
    const box = plot.parentElement;
    box.classList.toggle("lrl-follows", follows);
    if (follows && !figure) box.dataset.problem = `No result at ${where}. ${position.problem}`;
    else delete box.dataset.problem;
    // Positions share what they have in common, so a chart that does not depend on the slider is not drawn again.
    if (follows ? !figure || (figure === plot.moving && hold) : !plot.moving) return;
    const afresh = hold === "sweep" && !plot.frame;
    plot.frame = figure && hold && (plot.frame ?? frameOf(plot, place, afresh));
    plot.moving = figure;
    plot.redraw({ afresh });
  });
}

// The same for the key numbers. Those that no position has stay as the server sent them, and are dimmed.
function showNumbers(position) {
  const list = document.querySelector(".lrl-numbers");
  if (!list || !(position || list.sent)) return;
  list.style.minHeight = position ? `${list.offsetHeight}px` : "";
  const sent = list.sent ?? [...list.children];
  list.sent = position && sent;
  if (!position || position.problem) return list.replaceChildren(...sent);
  const quick = new Set(live.positions.flatMap(({ numbers }) => numbers.map(([label]) => label)));
  const items = position.numbers.map(([label, value, beside]) => {
    const small = beside ? [make("small", {}, beside)] : [];
    return make("div", { className: "lrl-follows" }, make("dt", {}, label), make("dd", {}, value, ...small));
  });
  list.replaceChildren(...items, ...sent.filter((item) => !quick.has(item.firstChild.textContent)));
}

// The server computes the positions for as long as this request stays open. Slider and feed arrive in either order,
// and name different URLs while a rerun is under way.
function fetchPositions() {
  const url = (live.slider?.root.isConnected && live.slider.latest.url === live.feed?.url && live.feed?.url) || "";
  if (url === live.url) return;
  live.source?.close();
  Object.assign(live, { url, positions: undefined, source: url ? new EventSource(url) : undefined });
  live.source?.addEventListener("done", ({ data, target }) => {
    target.close();
    if (data) live.positions = unpack(data);
    live.slider.settle();
  });
  live.slider?.label();
}

const expected = () => Boolean(live.positions) || live.source?.readyState < EventSource.CLOSED;

// Streamlit drops a move that is released while the connection is down, so one that stays unanswered is sent again.
function supervise() {
  if (!document.querySelector('[data-test-script-state="notRunning"][data-test-connection-state="CONNECTED"]')) return;
  fetchPositions();
  if (live.slider?.root.isConnected && Date.now() - live.slider.pending > RESEND_MS) live.slider.send();
}

class Slider {
  constructor(parent) {
    this.input = make("input", { type: "range", min: 0, step: 1 });
    this.text = make("span", { ariaHidden: "true" });
    this.button = make("button", { type: "button", onclick: () => (this.playing ? this.release() : this.play()) });
    this.root = make("div", { className: "lrl-slider" }, make("div", {}, this.text, this.input), this.button);
    parent.append(this.root);
    const grab = () => {
      this.stop();
      this.held = true;
    };
    const release = () => this.held && this.release();
    Object.assign(this.input, { onpointerdown: grab, onkeydown: grab, onkeyup: release, onblur: release });
    Object.assign(this.input, { onpointerup: release, ontouchend: release, onpointercancel: release });
    this.input.oninput = () => this.move();
    // A screen reader changes the value with no key or pointer held.
    this.input.onchange = () => this.held || this.release();
  }

  get current() {
    return this.data.stops[this.input.valueAsNumber];
  }

  // Take the server's value, unless the visitor has moved on since.
  sync(data = this.latest) {
    this.latest = data;
    if (this.moved) return;
    this.data = data;
    this.input.max = data.stops.length - 1;
    this.input.value = data.stops.findIndex(([value]) => value === data.value);
    this.sent = data.value;
    Object.assign(this.input, { ariaLabel: data.label, ariaValueMin: data.stops[0][0], ariaValueMax: data.stops.at(-1)[0] });
    this.label();
  }

  label() {
    const [value, text] = this.current;
    this.text.textContent = text;
    Object.assign(this.input, { ariaValueNow: value, ariaValueText: text });
    this.root.style.setProperty("--at", this.input.value / this.input.max);
    this.root.classList.toggle("lrl-playing", Boolean(this.playing));
    this.button.disabled = !expected();
    this.button.ariaLabel = this.playing ? "Pause" : "Play the whole range";
    this.button.title = this.button.disabled ? "Plays on the first tab, unless the series are very long" : this.button.ariaLabel;
  }

  move() {
    this.moved = true;
    this.label();
    this.show(this.playing ? "sweep" : "drag");
  }

  show(hold) {
    const [value, text] = this.current;
    const position = this.moved ? live.positions?.find((each) => each.value === value) : undefined;
    showCharts(position, hold, text);
    showNumbers(position);
    document.body.classList.toggle("lrl-moving", Boolean(this.moved));
  }

  release() {
    this.stop();
    this.held = false;
    if (this.data.alone) return this.show();
    if (this.current[0] !== this.sent) {
      this.sent = this.current[0];
      this.send();
    }
    this.settle();
  }

  send() {
    this.pending = Date.now();
    this.commit("moved", { value: this.sent, serial: this.pending });
  }

  // Hand the page back to the server once it has answered the last move.
  settle() {
    if (this.pending === live.feed?.seen) this.pending = undefined;
    if (!this.moved) return this.label();
    if (this.held || this.playing || this.pending) return this.move();
    this.moved = false;
    this.show();
    this.sync();
  }

  play() {
    const [home, last] = [this.input.value, Number(this.input.max)];
    const stills = matchMedia("(prefers-reduced-motion: reduce)").matches;
    let start;
    const step = (now) => {
      if (!this.root.isConnected) return;
      start ??= live.positions && now;
      const share = start ? (now - start) / SWEEP_MS : 0;
      if (share >= 1 || !expected()) {
        this.input.value = home;
        this.move();
        return this.release();
      }
      const place = Math.floor(stills ? (Math.floor(share * STILLS) * last) / (STILLS - 1) : share * (last + 1));
      if (start && place !== this.input.valueAsNumber) {
        this.input.value = place;
        this.move();
      }
      this.playing = requestAnimationFrame(step);
    };
    this.playing = requestAnimationFrame(step);
    this.label();
  }

  stop() {
    this.playing = cancelAnimationFrame(this.playing);
    this.label();
  }
}

function slider({ data, parentElement, setTriggerValue }) {
  if (!parentElement.contains(live.slider?.root ?? null)) live.slider = new Slider(parentElement);
  live.slider.commit = setTriggerValue;
  live.slider.sync(data);
  fetchPositions();
  if (data.alone) {
    live.positions = data.positions;
    live.slider.moved = true;
    live.slider.release();
  }
  // The page must not stay dimmed when the visitor leaves in the middle of a move.
  return () => setTimeout(() => document.body.classList.toggle("lrl-moving", Boolean(live.slider.root.isConnected && live.slider.moved)));
}

function feed({ data }) {
  live.feed = data;
  live.timer ??= setInterval(supervise, 250);
  fetchPositions();
  live.slider?.settle();
}

export default (call) => (call.data.stops ? slider : feed)(call);
