// The filters stand in the address after "?", and the place or the opened claim after "#".
const controls = ["search", "paper", "verdict"].map(id => document.getElementById(id));
const [search, paper, verdict] = controls;
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const plain = text => text.toLowerCase().replaceAll("α", "alpha").replaceAll("ν", "nu").replaceAll("ρ", "rho");

// A claim is found by its name, its table's title, its row and column, both values and its verdict.
const claims = all("td[id]:has(details)").map(cell => {
  const row = cell.parentElement;
  const values = cell.dataset.label === undefined ? all("td:nth-child(-n+3)", row) : all(":scope > span, :scope > b", cell);
  const parts = [cell.closest("section").querySelector("h3"), row.cells[0], ...values, cell.querySelector("summary")];
  return {cell, text: plain([cell.id, cell.dataset.label, ...parts.map(part => part.textContent)].join(" "))};
});

function filter() {
  const words = plain(search.value).split(/\s+/).filter(Boolean);
  const isOn = Boolean(words.length || paper.value || verdict.value);
  const grades = verdict.value === "consistent" ? ["consistent", "loose"] : [verdict.value];
  const found = new Set(claims
    .filter(({cell}) => cell.id.startsWith(paper.value))
    .filter(({cell}) => !verdict.value || grades.some(grade => cell.classList.contains(grade)))
    .filter(({text}) => words.every(word => text.includes(word)))
    .map(({cell}) => cell.id));
  for (const cell of all("td[id]")) cell.classList.toggle("faded", isOn && !found.has(cell.id));
  for (const row of all(".item tbody tr")) row.hidden = isOn && !all("td[id]", row).some(cell => found.has(cell.id));
  for (const row of all(".finding tbody tr")) row.hidden = isOn && !found.has(row.cells[0].textContent);
  for (const section of all(".item, .finding")) section.hidden = !section.querySelector("tbody tr:not([hidden])");
  for (const part of all(".unfiltered")) part.hidden = isOn;
  for (const part of all(".of-findings")) part.hidden = isOn && !document.querySelector(".finding:not([hidden])");
  document.getElementById("nothing").hidden = !isOn || found.size > 0;
  document.getElementById("count").textContent = isOn ? `${found.size} ${found.size === 1 ? "claim" : "claims"}` : "";
}

function address(hash) {
  const query = new URLSearchParams(controls.filter(each => each.value).map(each => [each.id, each.value]));
  return location.pathname + (query.size ? `?${query}` : "") + hash;
}

function follow() {
  const query = new URLSearchParams(location.search);
  for (const control of controls) control.value = query.get(control.id) ?? "";
  filter();
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  const details = target?.matches("details") ? target : target?.matches("td") && target.querySelector("details");
  if (details) details.open = true;
  target?.scrollIntoView();
}

let isTyping = false;
for (const control of controls) {
  control.addEventListener(control === search ? "input" : "change", () => {
    // One step of the history for a whole word, and not for each letter.
    history[isTyping && control === search ? "replaceState" : "pushState"](null, "", address(""));
    isTyping = control === search;
    filter();
  });
}
document.addEventListener("click", event => {
  isTyping = false;
  const link = event.target.closest("a[href^='#']");
  const opened = event.target.closest("td[id] summary");
  if (opened) {
    history.replaceState(null, "", address(opened.parentElement.open ? "" : `#${opened.closest("td").id}`));
  } else if (link && document.getElementById(link.hash.slice(1)).closest("[hidden], .faded")) {
    // A link must lead somewhere, even if a filter hides its target.
    event.preventDefault();
    history.pushState(null, "", location.pathname + link.hash);
    follow();
  }
});
window.addEventListener("popstate", follow);
follow();
