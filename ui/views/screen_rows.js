// Reports which series was pressed, in the table or on the chart's axis. A plain link would lose the visitor's files.

export default function ({ data, setTriggerValue }) {
  const pressed = ({ target }) => {
    const button = target.closest(".lrl-open");
    const tick = target.closest(".st-key-screen-chart .ytick");
    // The chart's rows stand at 0, -1, -2 and so on.
    const name = button ? button.textContent : tick && data.charted[Math.abs(tick.__data__.x)];
    if (name) setTriggerValue("pressed", name);
  };
  document.addEventListener("click", pressed);
  return () => document.removeEventListener("click", pressed);
}
