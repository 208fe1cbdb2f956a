// Waits for a job at its URL, shows its progress, and asks for one rerun when it ends. Hanging up stops the job.

const jobs = (window.longRunLabJobs ??= { watches: new Map(), touched: 0 });
const IDLE = '[data-test-script-state="notRunning"][data-test-connection-state="CONNECTED"]';

// A rerun's request carries the page's name and every widget's value, so it must not cross a change by the visitor.
jobs.touch ??= () => (jobs.touched = performance.now());
for (const type of ["pointerdown", "pointerup", "keydown", "popstate"]) addEventListener(type, jobs.touch, true);
const quiet = () => performance.now() - jobs.touched > 500 && !document.querySelector(".lrl-moving, input:active, a:active");

function check(watch) {
  if (!document.querySelector(IDLE)) return;
  if (!watch.box.isConnected) return watch.lasting && !watch.ended ? undefined : close(watch);
  // A request is repeated only if it was lost, since its answer removes the box.
  if (!watch.ended || !quiet() || performance.now() < watch.asked + 3000) return;
  watch.asked = performance.now();
  watch.rerun("done", true);
}

function close(watch) {
  watch.source.close();
  clearInterval(watch.timer);
  jobs.watches.delete(watch.name);
}

function open({ name, url, label, lasting }) {
  const watch = { name, url, lasting, source: new EventSource(url), timer: setInterval(() => check(watch), 100) };
  watch.source.onmessage = ({ data }) => {
    const [begun, finished, total] = JSON.parse(data);
    const count = total ? `: ${finished.toLocaleString("en")} of ${total.toLocaleString("en")}` : "…";
    const bar = total ? [Object.assign(document.createElement("progress"), { max: total, value: finished })] : [];
    watch.box.replaceChildren(label + (begun || !lasting ? count : ": waiting for a free worker…"), ...bar);
  };
  const end = () => {
    watch.source.close();
    watch.ended = true;
    check(watch);
  };
  watch.source.addEventListener("done", end);
  // The browser reconnects by itself, unless the server no longer knows the URL.
  watch.source.onerror = () => watch.source.readyState === EventSource.CLOSED && end();
  jobs.watches.set(name, watch);
  return watch;
}

export default function ({ data, parentElement, setTriggerValue }) {
  let watch = jobs.watches.get(data.name);
  if (watch?.url !== data.url) {
    if (watch) close(watch);
    watch = open(data);
  }
  const fresh = { className: "lrl-job", textContent: `${data.label}…` };
  watch.box = parentElement.querySelector(".lrl-job") ?? parentElement.appendChild(Object.assign(document.createElement("div"), fresh));
  watch.rerun = setTriggerValue;
}
