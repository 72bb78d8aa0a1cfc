// Draws the sets, the states and the tables a page at a time, from the data that data.rs writes.
// Text from the grammar only ever becomes text nodes.
"use strict";

const ROWS_PER_PAGE = 50;
// A longer list shows this many entries, and a button for the rest.
const ENTRIES_SHOWN = 24;
// A table with more symbols keeps only the columns that the rows in view use.
const FULL_TABLE_SYMBOLS = 60;
const TABLE_ROWS_PER_WIDE_PAGE = 15;

const data = JSON.parse(document.getElementById("data").textContent);
const range = (count, first = 0) => Array.from({ length: count }, (_, index) => first + index);
const tokensEndLast = [...range(data.tokens - 1, 1), 0];
const alternatives = data.rules.map(() => []);
data.productions.forEach((production, index) => alternatives[production.rule].push(index));
// A rule that was expanded in place has no productions, and is not shown.
const shownRules = range(data.rules.length).filter((rule) => alternatives[rule].length > 0);

function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  children.flat(Infinity).forEach((child) => node.append(child));
  return node;
}

function button(label, onClick) {
  const node = element("button", { type: "button" }, label);
  node.addEventListener("click", onClick);
  return node;
}

function expandRuns(flat, width) {
  const entries = [];
  for (let at = 0; at < flat.length; at += width + 1) {
    const first = flat.slice(at, at + width);
    range(flat[at + width]).forEach((step) => entries.push(first.map((number) => number + step)));
  }
  return entries;
}

const tokensOf = (set) => expandRuns(data.sets[set], 1).flat();
const edgesOf = (state) => expandRuns(state.edges, 2);
const ruleSymbol = (rule) => symbol(data.tokens + rule);
const stateLink = (index, label = index) => element("a", { href: `#state-${index}` }, label);
const cell = (...children) => element("td", {}, children);
const row = (...cells) => element("tr", {}, cells);
const headings = (...labels) => element("thead", {}, row(labels.map((label) => element("th", {}, label))));
const spaced = (nodes) => nodes.map((node) => [node, " "]);

function symbol(index) {
  if (index < data.tokens) return element("span", { class: "token" }, data.names[index]);
  return element("a", { class: "rule", href: `#rule-${index - data.tokens}` }, data.names[index]);
}

function shortened(entries, draw) {
  const node = element("span", {}, spaced(entries.slice(0, ENTRIES_SHOWN).map(draw)));
  if (entries.length > ENTRIES_SHOWN) {
    const showAll = () => node.replaceWith(element("span", {}, spaced(entries.map(draw))));
    node.append(button(`+${entries.length - ENTRIES_SHOWN} more`, showAll));
  }
  return node;
}

const tokenSet = (set) => shortened(tokensOf(set), symbol);

function production(index, dot) {
  const { rule, symbols, restrictions } = data.productions[index];
  return dotted(ruleSymbol(rule), symbols, dot, restrictions);
}

function dotted(head, symbols, dot, restrictions = []) {
  const body = symbols.map(symbol);
  const marks = restrictions.map(([position, text]) => [position, element("i", {}, text)]);
  if (dot !== undefined) marks.unshift([dot, element("b", { class: "dot" }, "•")]);
  marks.sort(([left], [right]) => left - right);
  marks.forEach(([position, node], added) => body.splice(position + added, 0, node));
  return element("span", {}, head, " → ", body.length ? spaced(body) : "ε");
}

// Shows `count` things in the element `id`. Returns a function that turns to the page of one.
function paged(id, count, size, draw) {
  const host = document.getElementById(id);
  if (!host) return () => {};
  const pages = Math.ceil(count / size);
  let current;
  function show(page) {
    if (page === current || page < 0 || page >= pages) return;
    current = page;
    const indices = range(Math.min(size, count - page * size), page * size);
    host.replaceChildren(...(pages > 1 ? [controls(page)] : []), draw(indices));
  }
  function controls(page) {
    const number = element("input", { type: "number", min: 1, max: pages, value: page + 1, "aria-label": "Page" });
    number.addEventListener("change", () => show(Math.floor(number.value) - 1));
    const [back, next] = [button("← Previous", () => show(page - 1)), button("Next →", () => show(page + 1))];
    [back.disabled, next.disabled] = [page === 0, page === pages - 1];
    return element("div", { class: "pages" }, back, next, "page", number, `of ${pages}`);
  }
  show(0);
  return (index) => show(Math.floor(index / size));
}

const sheet = (kind, head, rows) =>
  element("div", { class: "card scroll" }, element("table", { class: kind }, head, element("tbody", {}, rows)));

paged("rule-sets", shownRules.length, ROWS_PER_PAGE, (places) =>
  sheet("list", headings("Rule", "Nullable", "FIRST", "FOLLOW"), places.map((place) => {
    const index = shownRules[place];
    const { nullable, first, follow } = data.rules[index];
    return row(cell(ruleSymbol(index)), cell(nullable ? "yes" : "no"), cell(tokenSet(first)), cell(tokenSet(follow)));
  })));

paged("predict-sets", data.productions.length, ROWS_PER_PAGE, (productions) =>
  sheet("list", headings("No.", "Production", "PREDICT"), productions.map((index) =>
    row(cell(index + 1), cell(production(index)), cell(tokenSet(data.productions[index].predict))))));

const sources = data.states.map(() => []);
data.states.forEach((state, from) => edgesOf(state).forEach(([, to]) => sources[to].push(from)));

function itemRow(item, lookaheads) {
  const ahead = tokensOf(lookaheads).length === data.tokens && data.tokens > ENTRIES_SHOWN ? "any" : tokenSet(lookaheads);
  return row(cell(item), element("td", { class: "ahead" }, ahead));
}

function closure(state) {
  const items = state.closure.flatMap(([rule, set]) => alternatives[rule].map((index) => [index, set]));
  const rows = () => items.map(([index, set]) => itemRow(production(index, 0), set));
  const body = element("tbody", { class: "closure" });
  const showAll = () => body.replaceChildren(...rows());
  if (items.length <= ENTRIES_SHOWN) showAll();
  else body.append(row(cell(button(`+${items.length} items of the closure`, showAll))));
  return body;
}

function stateCard(index) {
  const state = data.states[index];
  const kernel = state.kernel.map(([id, rule, dot, set]) =>
    itemRow(id === null ? dotted([ruleSymbol(rule), "′"], [data.tokens + rule], dot) : production(id, dot), set));
  const line = (label, ...content) => element("p", {}, element("em", {}, label), content);
  const edges = (label, list) => list.length ? line(label, shortened(list, ([on, to]) =>
    element("span", { class: "edge" }, symbol(on), "\u2009→\u2009", stateLink(to)))) : [];
  const all = edgesOf(state);
  return element("article", { class: `card state${state.conflict ? " clash" : ""}`, id: `state-${index}` },
    element("h3", {}, stateLink(index, `State ${index}`), state.conflict ? element("small", {}, "conflict") : []),
    element("table", {}, element("tbody", {}, kernel), closure(state)),
    element("div", { class: "moves" },
      edges("shift", all.filter(([on]) => on < data.tokens)),
      state.reductions.filter(([, set]) => data.sets[set].length).map(([id, set]) =>
        line("reduce", production(id), " on ", tokenSet(set))),
      state.accepts ? line("accept", "on ", symbol(0)) : [],
      edges("go to", all.filter(([on]) => on >= data.tokens)),
      state.settled.map((text) => line("settled", text)),
      sources[index].length ? line("from", shortened(sources[index], (from) => stateLink(from))) : []));
}

const turnToState = paged("state-list", data.states.length, ROWS_PER_PAGE, (states) =>
  element("div", { class: "tiles" }, states.map(stateCard)));

// A grid of `count` rows. `fill` calls its second argument with each symbol and entry of a row.
function grid(id, corner, count, symbols, label, fill) {
  const isWide = symbols.length > FULL_TABLE_SYMBOLS;
  paged(id, count, isWide ? TABLE_ROWS_PER_WIDE_PAGE : ROWS_PER_PAGE, (indices) => {
    const rows = indices.map((index) => {
      const cells = new Map();
      fill(index, (on, entry) => cells.set(on, [...(cells.get(on) ?? []), entry]));
      return cells;
    });
    const columns = symbols.filter((on) => !isWide || rows.some((cells) => cells.has(on)));
    const entryCell = (entries = []) => element("td", entries.length > 1 ? { class: "clash" } : {}, spaced(entries));
    return sheet("grid", headings(corner, ...columns.map(symbol)), rows.map((cells, at) =>
      row(element("th", {}, label(indices[at])), columns.map((on) => entryCell(cells.get(on))))));
  });
}

function numbered(prefix, index) {
  const title = production(index).textContent;
  return element("a", { class: "reduce", title, href: `#rule-${data.productions[index].rule}` }, prefix + (index + 1));
}

grid("lr-table", "State", data.states.length, [...tokensEndLast, ...shownRules.map((rule) => data.tokens + rule)],
  stateLink, (index, put) => {
    const state = data.states[index];
    if (state.accepts) put(0, element("b", {}, "acc"));
    edgesOf(state).forEach(([on, to]) => put(on, stateLink(to, on < data.tokens ? `s${to}` : to)));
    state.reductions.forEach(([id, set]) => tokensOf(set).forEach((on) => put(on, numbered("r", id))));
  });

grid("ll-table", "Rule", shownRules.length, tokensEndLast, (place) => ruleSymbol(shownRules[place]), (place, put) =>
  alternatives[shownRules[place]].forEach((id) =>
    tokensOf(data.productions[id].predict).forEach((on) => put(on, numbered("", id)))));

// A link may name a state on a page that is not in view.
function followLink(hash) {
  const number = /^#state-(\d+)$/.exec(hash)?.[1];
  if (number === undefined) return;
  turnToState(Number(number));
  document.querySelector(".state.current")?.classList.remove("current");
  const card = document.getElementById(`state-${number}`);
  card?.classList.add("current");
  card?.scrollIntoView();
}
addEventListener("hashchange", () => followLink(location.hash));
addEventListener("click", (event) => event.target.hash === location.hash && followLink(location.hash));
followLink(location.hash);
