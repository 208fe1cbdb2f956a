// Marks the first appearance of each glossary term in the page's body, and shows its meaning on hover, tap or focus.
//
// React owns the text. So a marked text node stays where it is, cut short, and the rest follows it in nodes of ours,
// which go again as soon as React changes or removes the original.

const BODY = '[data-testid="stMainBlockContainer"]';
const SKIP = "a, button, label, summary, h1, code, pre, style, svg, canvas, .katex, .js-plotly-plot, [role=slider]";

export default function ({ data: terms }) {
  if (document.getElementById("lrl-meaning")) return;
  const tip = Object.assign(document.createElement("div"), { id: "lrl-meaning", role: "tooltip", hidden: true });
  document.body.append(tip);
  const anyTerm = new RegExp(`(?:^|[^\\w-])(?:${terms.map((term) => `(${term.pattern})`).join("|")})(?!\\w)`, "g");
  const marked = new Map(); // React's node -> { text, plan, ours }
  let open, timer;

  function show(word) {
    open = word;
    tip.hidden = !word;
    if (!word) return;
    tip.textContent = word.ariaDescription;
    tip.style.fontFamily = getComputedStyle(word).fontFamily;
    const box = word.getBoundingClientRect();
    const fits = box.bottom + tip.offsetHeight < innerHeight;
    tip.style.left = `${Math.max(8, Math.min(box.left, innerWidth - tip.offsetWidth - 8))}px`;
    tip.style.top = `${fits ? box.bottom : box.top - tip.offsetHeight}px`;
  }

  function unmark(node, restore) {
    const { text, ours } = marked.get(node);
    if (ours.includes(open)) show(null);
    for (const each of ours) each.remove();
    if (restore) node.data = text;
    marked.delete(node);
  }

  function mark(node, text, found) {
    const ours = found.flatMap(({ start, end, term }, i) => {
      const word = Object.assign(document.createElement("dfn"), { className: "lrl-term", tabIndex: 0 });
      word.textContent = text.slice(start, end);
      word.ariaDescription = `${terms[term].name}: ${terms[term].meaning}`;
      return [word, new Text(text.slice(end, found[i + 1]?.start))];
    });
    node.data = text.slice(0, found[0].start);
    node.after(...ours);
    marked.set(node, { text, plan: JSON.stringify(found), ours });
  }

  function scan() {
    const body = document.querySelector(BODY);
    if (!body) return;
    const ours = new Set([...marked.values()].flatMap((each) => each.ours));
    const walker = document.createTreeWalker(body, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT, (node) => {
      if (ours.has(node) || node.matches?.(`${SKIP}, details:not([open])`)) return NodeFilter.FILTER_REJECT;
      return node instanceof Text ? NodeFilter.FILTER_ACCEPT : NodeFilter.FILTER_SKIP;
    });
    const nodes = [];
    while (walker.nextNode()) nodes.push(walker.currentNode);
    const seen = new Set();
    for (const node of nodes) {
      const text = marked.get(node)?.text ?? node.data;
      const found = [];
      for (const match of text.matchAll(anyTerm)) {
        const term = match.slice(1).findIndex(Boolean);
        const end = match.index + match[0].length;
        if (!seen.has(term)) found.push({ start: end - match[term + 1].length, end, term });
        seen.add(term);
      }
      if (marked.get(node)?.plan === JSON.stringify(found)) continue;
      if (marked.has(node)) unmark(node, true);
      if (found.length) mark(node, text, found);
    }
    observer.takeRecords();
  }

  const observer = new MutationObserver((changes) => {
    for (const { type, target } of changes) if (type === "characterData" && marked.has(target)) unmark(target, false);
    for (const [node, { ours }] of marked) if (!node.isConnected || node.nextSibling !== ours[0]) unmark(node, true);
    observer.takeRecords();
    // Waiting for a pause keeps the scan out of a slider's drag.
    clearTimeout(timer);
    timer = setTimeout(scan, 250);
  });
  observer.observe(document.getElementById("root"), { subtree: true, childList: true, characterData: true });
  scan();

  for (const type of ["mouseover", "focusin", "click"]) {
    addEventListener(type, ({ target }) => {
      const word = target.closest?.(".lrl-term");
      // A mouse that rests elsewhere must not close what a tap or the keyboard has opened.
      if (word || !(target === tip || (type === "mouseover" && open === document.activeElement))) show(word);
    });
  }
  addEventListener("focusout", () => show(null));
  addEventListener("keydown", ({ key }) => key === "Escape" && show(null));
  addEventListener("scroll", () => open && show(open), true);
}
