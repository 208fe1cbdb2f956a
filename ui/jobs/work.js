// Waits for a job at its URL, shows its progress, and asks for one rerun when it ends. Hanging up stops the job.

const jobs = (window.longRunLabJobs ??= { watches: {}, touched: 0, touch: () => (jobs.touched = performance.now()) });
// A rerun's request carries the page's name and every widget's value, so it must not cross a change by the visitor.
for (const type of ["pointerdown", "pointerup", "keydown", "popstate"]) addEventListener(type, jobs.touch, true);
const quiet = () => performance.now() - jobs.touched > 500 && !document.querySelector(".lrl-moving, input:active, a:active");

function open({ name, url, label, lasting }) {
  const source = new EventSource(url);
  const watch = { url, close: () => (source.close(), clearInterval(timer), delete jobs.watches[name]) };
  source.onmessage = ({ data }) => {
    const [begun, finished, total] = JSON.parse(data);
    const count = total ? `: ${finished.toLocaleString("en")} of ${total.toLocaleString("en")}` : "…";
    const bar = total ? [Object.assign(document.createElement("progress"), { max: total, value: finished })] : [];
    watch.box.replaceChildren(label + (begun || !lasting ? count : ": waiting for a free worker…"), ...bar);
  };
  // Otherwise the browser reconnects by itself, unless the server no longer knows the URL.
  source.addEventListener("done", () => source.close());
  const timer = setInterval(() => {
    const ended = source.readyState === EventSource.CLOSED;
    if (!document.querySelector('[data-test-script-state="notRunning"][data-test-connection-state="CONNECTED"]')) return;
    if (!watch.box.isConnected) return (ended || !lasting) && watch.close();
    // A request is repeated only if it was lost, since its answer removes the box.
    if (!ended || !quiet() || performance.now() < watch.asked + 3000) return;
    watch.asked = jobs.touch(); // Streamlit would merge two jobs' requests of one instant, and rerun one fragment.
    watch.rerun("done", true);
  }, 50);
  return watch;
}

export default function ({ data, parentElement, setTriggerValue }) {
  if (jobs.watches[data.name]?.url !== data.url) jobs.watches[data.name]?.close();
  const fresh = Object.assign(document.createElement("div"), { className: "lrl-job", textContent: `${data.label}…` });
  const box = parentElement.querySelector(".lrl-job") ?? parentElement.appendChild(fresh);
  Object.assign((jobs.watches[data.name] ??= open(data)), { box, rerun: setTriggerValue });
}
