// What is at a pixel of a map, in words.
import { cellAt } from 'siting/cells.js';
import { inWords, numbers } from 'siting/data.js';
import { make } from 'siting/dom.js';
import { Shapes, encloses, isSymbol, within } from 'siting/shapes.js';

const REACH = 9;
const MOST_FEATURES = 4;

/**
 * @param {[number, number]} point
 * @param {[number, number]} from
 * @param {[number, number]} to
 */
function distanceToSegment([x, y], [x1, y1], [x2, y2]) {
  const share = Math.max(0, Math.min(1, ((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2) || 0));
  return Math.hypot(x - x1 - share * (x2 - x1), y - y1 - share * (y2 - y1));
}

/**
 * @param {Drawing} layer
 * @param {View} view
 * @param {[number, number]} pixel
 */
function nearest(layer, view, pixel) {
  const [x, y] = pixel;
  const found = within(layer, view, [x - REACH, y - REACH, x + REACH, y + REACH]).map((feature) => {
    const paths = Shapes.of(layer.features).pathsOf(feature, view);
    const away = isSymbol(layer.look)
      ? distanceToSegment(pixel, paths[0][0], paths[0][0])
      : layer.look.mark === 'area'
        ? encloses(paths, pixel) ? 0 : Infinity
        : 2 * (d3.min(paths.flatMap((path) => d3.pairs(path)), ([from, to]) => distanceToSegment(pixel, from, to)) ?? Infinity);
    return { layer, feature, away };
  });
  return d3.least(found.filter(({ away }) => away <= REACH), ({ away }) => away) ?? [];
}

/**
 * @param {Drawing[]} layers That all show this feature.
 * @param {number} feature
 */
function describeFeature(layers, feature) {
  const { names, fields } = layers[0].features;
  const kinds = layers.map((layer) => layer.name).filter((name) => name !== names[feature]);
  const facts = fields.flatMap(({ name, values, unit, words }) => {
    const value = numbers(values)[feature];
    return Number.isNaN(value) ? [] : [make('div', {}, `${name}: ${words ? words[value] : inWords(value, values.step) + unit}`)];
  });
  return make('div', {}, make('b', {}, names[feature] || kinds.join(', ')), names[feature] && kinds.length ? ` (${kinds.join(', ')})` : '', ...facts);
}

/** @param {NonNullable<ReturnType<typeof cellAt>>} cell */
function describeCell({ row, column, isThinned, bands }) {
  const rules = bands.filter(({ band, value }) => band.isRule && value).map(({ band }) => band.name);
  const values = bands.filter(({ band, value }) => !band.isRule && !Number.isNaN(value));
  return make(
    'div',
    {},
    make('b', {}, rules.length ? `Closed: ${rules.join('; ')}` : 'Open land'),
    ...values.map(({ band, value, step }) => make('div', {}, `${band.name}: ${inWords(value, step)}${band.unit}`)),
    make('small', {}, `${isThinned ? 'The map is thinned, so this is a cell nearby: row' : 'Row'} ${row}, column ${column}`),
  );
}

/**
 * @param {Layer[]} layers Those that are on, the lowest first.
 * @param {Surface | null} surface
 * @param {View} view
 * @param {[number, number]} pixel
 */
export function readOut(layers, surface, view, pixel) {
  const hits = layers.flatMap((layer) => (layer.kind === 'drawing' ? nearest(layer, view, pixel) : [])).reverse();

  // Of several symbols in reach only the nearest is meant, though it may be in several layers.
  const least = d3.min(hits, (hit) => (isSymbol(hit.layer.look) ? hit.away : undefined)) ?? 0;
  const meant = hits.filter((hit) => !isSymbol(hit.layer.look) || hit.away < least + 0.5);
  const features = d3
    .flatGroup(meant, (hit) => hit.layer.features, (hit) => hit.feature)
    .map(([, feature, same]) => describeFeature(same.map((hit) => hit.layer), feature));
  const cell = surface && cellAt(surface, view, pixel);
  return [...features.slice(0, MOST_FEATURES), ...(cell ? [describeCell(cell)] : [])];
}
