// A row of tabs that reports which one was pressed. Arrow keys move the focus along it.

export default function ({ data, parentElement, setTriggerValue }) {
  const state = JSON.stringify(data);
  let row = parentElement.querySelector(".lrl-tabs");
  if (row?.state === state) return;
  row ??= parentElement.appendChild(Object.assign(document.createElement("div"), { className: "lrl-tabs", role: "tablist" }));
  row.state = state;
  const focused = [...row.children].indexOf(document.activeElement);
  const tabs = data.names.map((name) =>
    Object.assign(document.createElement("button"), {
      role: "tab",
      textContent: name,
      ariaSelected: String(name === data.open),
      tabIndex: name === data.open ? 0 : -1,
      onclick: () => setTriggerValue("pressed", name),
    }),
  );
  row.onkeydown = ({ key, target }) => {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[key];
    if (step) tabs.at((tabs.indexOf(target) + step) % tabs.length).focus();
  };
  row.replaceChildren(...tabs);
  tabs[focused]?.focus();
}
