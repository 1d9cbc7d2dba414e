// Searches `index`, from pages.js, which is loaded when the field is first used.
const field = document.getElementById("search");
const results = document.getElementById("results");
const main = document.querySelector("main");
const MOST_RESULTS = 40;
// What a word counts for when it is only the start of one in the index, or a slip for one.
const COMPLETION = 0.6;
// What the start of a title counts for when it is nearly all of it.
const TITLE_START = 900;
let loading;

function element(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

function load() {
  loading ??= new Promise((onload) => {
    document.head.append(element("script", { src: document.body.dataset.top + "pages.js", onload }));
  });
  return loading;
}

const known = (table, key) => (Object.hasOwn(table, key) ? table[key] : undefined);

// Whether one letter more, less, changed or out of place makes one word of the other.
function isSlip(a, b) {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const [x, y] = [a.slice(same), b.slice(same)];
  return x.slice(1) === y || x === y.slice(1) || x.slice(1) === y.slice(1) || x === y[1] + y[0] + y.slice(2);
}

// The stems that a word may stand for, each with its share.
function readings(word) {
  const stem = known(index.stems, word);
  if (stem) return [[stem, 1]];
  let near = Object.keys(index.stems).filter((other) => other.startsWith(word));
  if (near.length === 0 && word.length > 4) near = Object.keys(index.stems).filter((other) => isSlip(word, other));
  // An ending that no page has, as in "factorization", is cut off.
  const starts = Object.keys(index.stems).filter((other) => other.length > 4 && word.startsWith(other));
  const stems = new Set([...near, ...starts].map((other) => index.stems[other]));
  return [...stems].map((stem) => [stem, COMPLETION]);
}

function scores(query) {
  const words = query.split(/[^\p{L}\p{N}]+/u).filter((word) => word.length > 1 && !index.common.includes(word));
  const choices = words.map(readings);
  const pairs = choices.slice(1).map((seconds, position) =>
    choices[position].flatMap(([first, share]) => seconds.map(([second, other]) => [`${first} ${second}`, share * other])),
  );
  const totals = index.pages.map(() => 0);
  for (const terms of [...choices, ...pairs]) {
    const best = new Map();
    for (const [term, share] of terms) {
      for (const [page, weight] of known(index.terms, term) ?? []) best.set(page, Math.max(best.get(page) ?? 0, weight * share));
    }
    best.forEach((weight, page) => (totals[page] += weight));
  }
  return totals;
}

// Names are looked up by their spelling, and operators by the code in each summary.
function spelling(page, query) {
  const title = page.title.toLowerCase().replace(/[\s$]/g, "");
  const name = query.replace(/[\s$]/g, "");
  if (!/[\p{L}\p{N}]/u.test(query)) {
    const code = page.summary.split("`").filter((_, position) => position % 2 === 1);
    return code.join(" ").split(/[\w\s,]+/).includes(query) || code.includes(query) ? 1 / page.summary.length : 0;
  }
  if (title === name) return Infinity;
  const share = title.startsWith(name) ? 1 : title.includes(name) ? 0.1 : 0;
  return (TITLE_START * share * name.length) / title.length;
}

function row(page) {
  const summary = element("p");
  summary.append(...page.summary.split("`").map((text, position) => (position % 2 ? element("code", { textContent: text }) : text)));
  const item = element("li");
  item.append(
    element("a", { href: document.body.dataset.top + page.url, textContent: page.title }),
    element("small", { textContent: page.subject === page.title ? "Guide" : page.subject }),
    summary,
  );
  return item;
}

async function search() {
  await load();
  const query = field.value.trim().toLowerCase();
  const rows = scores(query)
    .map((score, position) => ({ page: index.pages[position], score: score + spelling(index.pages[position], query) }))
    .filter((hit) => hit.score > 0)
    .sort((a, b) => b.score - a.score || 0)
    .slice(0, MOST_RESULTS)
    .map((hit) => row(hit.page));
  results.replaceChildren(...(rows.length > 0 ? rows : [element("li", { textContent: "No page matches." })]));
  results.hidden = query === "";
  main.hidden = !results.hidden;
  document.querySelector("#menu input").checked = false;
  scrollTo(0, 0);
}

field.addEventListener("focus", load);
field.addEventListener("input", search);
document.addEventListener("keydown", async (event) => {
  const stops = [field, ...results.querySelectorAll("a")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (event.key === "/" && event.target !== field) {
    event.preventDefault();
    field.focus();
  } else if (event.key === "Enter" && event.target === field) {
    await search();
    if (!results.hidden) results.querySelector("a")?.click();
  } else if (event.key === "Escape" && !results.hidden) {
    field.value = "";
    search();
  } else if (step && !results.hidden) {
    event.preventDefault();
    stops[stops.indexOf(event.target) + step]?.focus();
  }
});

// The sidebar opens at the page that is being read.
const sidebar = document.querySelector("nav");
const current = sidebar.querySelector("[aria-current]");
if (current && current.offsetTop > sidebar.clientHeight * 0.8) sidebar.scrollTop = current.offsetTop - sidebar.clientHeight / 2;
