// Follows a series' link, in the table or on the chart's axis, as Back and Forward do. Loading the address afresh would
// lose the visitor's files, and st.switch_page leaves a stray entry in the browser's history.

export default function ({ data }) {
  const pressed = (event) => {
    const tick = event.target.closest(".st-key-screen-chart .ytick");
    // The chart's rows stand at 0, -1, -2 and so on.
    const address = tick ? data.charted[Math.abs(tick.__data__.x)] : event.target.closest(".lrl-open")?.href;
    if (!address || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    history.pushState({}, "", address);
    dispatchEvent(new PopStateEvent("popstate"));
  };
  document.addEventListener("click", pressed);
  return () => document.removeEventListener("click", pressed);
}
