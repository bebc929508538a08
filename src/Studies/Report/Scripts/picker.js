// Several answers: a chart of them all, and one or two on the map.
import { Chart } from 'siting/chart.js';
import { inWords, numbers } from 'siting/data.js';
import { make, svg, table } from 'siting/dom.js';
import { MapView } from 'siting/map.js';

const MOST_NAMES = 12;

/**
 * The features of compared layers that one choice has and the other lacks.
 * @param {Choice} one
 * @param {Choice} other
 */
function onlyIn(one, other) {
  return one.layers.flatMap((layer) => {
    const twin = other.layers.find((each) => each.name === layer.name);
    if (layer.kind !== 'drawing' || !layer.isCompared || !layer.which || twin?.kind !== 'drawing' || !twin.which) return [];
    const names = [...d3.difference(numbers(layer.which), numbers(twin.which))].map((feature) => layer.features.names[feature]);
    const listed = names.slice(0, MOST_NAMES).join(', ') + (names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '');
    return names.length ? [make('dl', {}, make('dt', {}, `${layer.name}, only in ${one.name.toLowerCase()}`), make('dd', {}, listed))] : [];
  });
}

/**
 * @param {Picker} picker
 * @param {Choice} one
 * @param {Choice} other
 */
function comparison(picker, one, other) {
  const rows = picker.facts.map((name, at) => {
    const change = other.facts[at] - one.facts[at];
    return [name, inWords(one.facts[at]), inWords(other.facts[at]), (change > 0 ? '+' : '') + inWords(change)];
  });
  return [table([['', one.name, other.name, 'Change'], ...rows]), ...onlyIn(one, other), ...onlyIn(other, one)];
}

/**
 * @param {Picker} picker
 * @param {HTMLSelectElement[]} lists
 */
export function chartOf({ facts, across, up, choices }, lists) {
  const points = choices.map((choice) => /** @type {[number, number]} */ ([choice.facts[across], choice.facts[up]]));
  const chart = new Chart([facts[across], facts[up]], [{ name: '', colour: '#b4bcc4', points }]);
  chart.decorate = (toPixel) => {
    const chosen = lists.filter((list) => list.value).map((list) => Number(list.value));
    const dots = points.map((point, at) => {
      const [[cx, cy], { name, label, isProved }] = [toPixel(...point), choices[at]];
      const kind = `${chosen.includes(at) ? 'chosen' : 'choice'}${isProved ? '' : ' unproved'}`;
      return svg('circle', { class: kind, cx, cy, r: chosen.includes(at) ? 7 : 4 }, svg('title', {}, `${name}: ${label}`));
    });
    const names = chosen.map((at) => {
      const [x, y] = toPixel(...points[at]);
      const isLate = x > (toPixel(...points[0])[0] + toPixel(...points[points.length - 1])[0]) / 2;
      return svg('text', { class: 'name', x: x + (isLate ? -4 : 10), y: y - (isLate ? 12 : 4), 'text-anchor': isLate ? 'end' : 'start' }, choices[at].name);
    });
    return [...dots, ...names];
  };
  return chart;
}

/**
 * @param {Figure} figure
 * @param {Picker} picker
 * @param {import('siting/switches.js').Switches} switches
 */
export function pickerOf(figure, picker, switches) {
  const { choices, noun } = picker;
  const options = () => choices.map((choice, at) => new Option(`${choice.name}: ${choice.label}`, `${at}`));
  const lists = [make('select', {}, ...options()), make('select', {}, new Option(`No other ${noun}`, ''), ...options())];
  lists[0].selectedIndex = picker.first;
  const sides = lists.map(() => {
    const [map, heading] = [new MapView(figure, switches), make('p', { className: 'chosen' })];
    return { map, heading, shown: make('div', {}, heading, map.holder), tables: make('div', { className: 'tables' }) };
  });
  const maps = make('div', { className: 'sides' }, ...sides.map((side) => side.shown));
  const tables = make('div', { className: 'sides' }, ...sides.map((side) => side.tables));
  const differences = make('div', { className: 'differences' });
  const chart = chartOf(picker, lists);

  function fill() {
    const chosen = lists.filter((list) => list.value).map((list) => choices[Number(list.value)]);
    sides.forEach((side, at) => {
      side.shown.hidden = side.tables.hidden = at >= chosen.length;
      if (at >= chosen.length) return;
      side.heading.replaceChildren(make('b', {}, chosen[at].name), `: ${chosen[at].label}`);
      side.map.more = chosen[at].layers;
      side.map.isNarrow = chosen.length > 1;
      side.tables.replaceChildren(...(chosen[at].tables.length ? [make('h3', {}, chosen[at].name)] : []), ...chosen[at].tables.map(table));
    });
    differences.replaceChildren(...(chosen.length > 1 ? comparison(picker, chosen[0], chosen[1]) : []));
  }

  const drawables = [...sides.map((side) => side.map), ...(choices.length > 1 ? [chart] : [])];
  function show() {
    fill();
    for (const drawable of drawables) drawable.draw(false);
  }

  chart.onPick = (at) => {
    lists[0].selectedIndex = at;
    show();
  };
  for (const list of lists) list.addEventListener('change', show);
  fill();
  const controls = make('div', { className: 'controls' }, make('label', {}, 'Show ', lists[0]), make('label', {}, 'Beside it ', lists[1]));
  const caption = make('figcaption', {}, make('b', {}, 'The choice. '), `Each point is a ${noun}.`, make('span', { className: 'on-screen' }, ' Click one to put it on the map.'));
  if (choices.some((choice) => !choice.isProved)) caption.append(' Hollow ones are not proved.');
  return {
    drawables,
    maps: make('div', {}, ...(choices.length > 1 ? [controls] : []), maps),
    below: [...(choices.length > 1 ? [make('figure', {}, caption, chart.holder)] : []), differences, tables],
  };
}
