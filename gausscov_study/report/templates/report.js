const [search, paper, verdict] = ["search", "paper", "verdict"].map(id => document.getElementById(id));
const textOf = parts => [...parts].map(part => part.textContent).join(" ").toLowerCase();

function filter() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const wanted = `[data-verdict="${verdict.value}"]`;
  for (const section of document.querySelectorAll(".filtered")) {
    const heading = textOf(section.querySelectorAll(".heading, thead"));
    const rows = [...section.querySelectorAll("tbody tr")];
    for (const row of rows) {
      const text = heading + " " + textOf(row.cells);
      row.hidden = Boolean(paper.value && row.dataset.paper !== paper.value)
        || Boolean(verdict.value && !row.querySelector(wanted))
        || !words.every(word => text.includes(word));
    }
    section.hidden = rows.every(row => row.hidden);
  }
  for (const cell of document.querySelectorAll("[data-verdict]")) {
    cell.classList.toggle("faded", Boolean(verdict.value) && !cell.matches(wanted));
  }
  for (const part of document.querySelectorAll(".unfiltered")) {
    part.hidden = Boolean(words.length || paper.value || verdict.value);
  }
  document.getElementById("nothing").hidden = Boolean(document.querySelector(".filtered:not([hidden])"));
}

// A link must lead somewhere, even if a filter hides its target.
document.addEventListener("click", event => {
  const link = event.target.closest("a[href^='#']");
  if (link && document.getElementById(link.hash.slice(1)).closest("[hidden]")) {
    search.value = paper.value = verdict.value = "";
    filter();
  }
});
search.oninput = paper.onchange = verdict.onchange = filter;
filter();
