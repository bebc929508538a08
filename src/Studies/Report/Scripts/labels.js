// Places labels, the most important first, and leaves out those that would collide. They are text, on paper too.
import { penFor, svg } from 'siting/dom.js';
import { radii } from 'siting/marks.js';
import { Shapes, encloses, isSymbol } from 'siting/shapes.js';

const ANSWER = 3;
const HEIGHT = 14;
const MOST_TRIED = 600;
const MOST_LETTERS = 40;

// Of the map's area, so that a crowd of small names does not hide it.
const MOST_COVERED = 0.1;
const ruler = penFor(1, 1, 1);

/** @param {Drawing} layer */
const isFacility = (layer) => isSymbol(layer.look) && layer.look.size > 5;

/** @type {(one: Box, other: Box) => boolean} */
const overlap = (one, other) => one[0] < other[2] && one[2] > other[0] && one[1] < other[3] && one[3] > other[1];

/** @type {(box: Box, by: number) => Box} */
const grown = ([left, top, right, bottom], by) => [left - by, top - by, right + by, bottom + by];

/**
 * Where the middle of a label may go beside a box.
 * @param {Box} box
 * @param {number} width
 */
function beside([left, top, right, bottom], width) {
  const [x, y] = [(left + right) / 2, (top + bottom) / 2];
  const [before, after, above, below] = [left - width / 2 - 1, right + width / 2 + 1, top - HEIGHT / 2 - 1, bottom + HEIGHT / 2 + 1];
  return [[after, y], [before, y], [x, above], [x, below], [after, above], [before, above], [after, below], [before, below]];
}

/**
 * @param {Drawing} layer
 * @param {number} feature
 * @param {Box} box Of the feature as it is drawn.
 * @param {number} width Of the label.
 * @param {View} view
 * @returns {number[][]} Where its middle may go, the best first.
 */
function spots(layer, feature, box, width, view) {
  if (isSymbol(layer.look) || layer.labels === ANSWER) return beside(box, width);
  if (Math.max(box[2] - box[0], box[3] - box[1]) < width * 0.8) return [];
  const paths = Shapes.of(layer.features).pathsOf(feature, view);
  const shares = [0.5, 0.35, 0.65, 0.2, 0.8];
  if (layer.look.mark === 'area') {
    const across = d3.interpolateNumber(Math.max(0, box[0]), Math.min(view.width, box[2]));
    const down = d3.interpolateNumber(Math.max(0, box[1]), Math.min(view.height, box[3]));
    return d3.cross(shares.map(across), shares.map(down)).filter((point) => encloses(paths, point));
  }
  const along = paths.flatMap((path) => d3.pairs(path).flatMap(([from, to]) => shares.map((share) => [...d3.interpolateArray(from, to)(share)])));
  const seen = along.filter(([x, y]) => x > 0 && x < view.width && y > 0 && y < view.height);
  return seen.length ? shares.map((share) => seen[Math.floor(share * seen.length)]).map(([x, y]) => [x, y - HEIGHT / 2 - 1]) : [];
}

/**
 * @param {{ layer: Drawing, seen: number[] }[]} drawn
 * @param {View} view
 * @param {Box[]} reserved What else is written on the map.
 */
export function placeLabels(drawn, view, reserved) {
  const layers = d3.sort(drawn.filter(({ layer }) => layer.labels > 0 || isFacility(layer)).reverse(), ({ layer }) => -layer.labels);
  const boxes = layers.map(({ layer, seen }) => {
    const radius = radii(layer, view, seen.length);
    /** @type {(feature: number) => Box} */
    return (feature) => grown(Shapes.of(layer.features).boxOf(feature, view), isSymbol(layer.look) ? 1.2 * radius(feature) : 2);
  });

  // No label hides the answer, or a named place where those are few.
  /** @type {(isWanted: (layer: Drawing) => boolean) => Box[]} */
  const symbols = (isWanted) => layers.flatMap(({ layer, seen }, at) => (seen.length <= MOST_TRIED / 2 && isWanted(layer) ? seen.map(boxes[at]) : []));
  const taken = [...reserved, ...symbols((layer) => layer.labels === ANSWER || isFacility(layer))];
  const places = symbols((layer) => isSymbol(layer.look));
  let room = MOST_COVERED * view.width * view.height;
  const written = new Set();
  const labels = [];
  for (const [at, { layer, seen }] of layers.entries()) {
    const kind = layer.labels === ANSWER ? 'answer' : isSymbol(layer.look) ? 'place' : layer.look.mark;
    ruler.font = `${kind === 'answer' ? 'bold' : kind === 'line' ? 'italic' : ''} 11px sans-serif`;
    const named = seen.filter((feature) => layer.labels > 0 && layer.features.names[feature]);
    const bySize = kind === 'line' || kind === 'area' ? d3.sort(named, (feature) => -Math.hypot(...sides(boxes[at](feature)))) : named;
    for (const feature of bySize.slice(0, MOST_TRIED)) {
      const letters = [...layer.features.names[feature]];
      const text = letters.length > MOST_LETTERS ? `${letters.slice(0, MOST_LETTERS - 1).join('')}…` : letters.join('');
      const [box, width] = [boxes[at](feature), ruler.measureText(text).width + 4];

      // A road in many pieces is named once, and so is a place that is in two layers.
      const identity = kind === 'line' ? text : `${text} ${Math.round((box[0] + box[2]) / 20)} ${Math.round((box[1] + box[3]) / 20)}`;
      if (room < 0 || written.has(identity)) continue;
      const open = spots(layer, feature, box, width, view)
        .map(([x, y]) => /** @type {Box} */ ([x - width / 2, y - HEIGHT / 2, x + width / 2, y + HEIGHT / 2]))
        .filter((spot) => spot[0] > 0 && spot[1] > 0 && spot[2] < view.width && spot[3] < view.height && !taken.some((other) => overlap(spot, other)));

      // The answer is named even if that hides a lesser place.
      const best = d3.least(open, (spot) => places.filter((place) => overlap(spot, place)).length);
      const free = best && (kind === 'answer' || !places.some((place) => overlap(best, place))) && best;
      if (!free) continue;
      taken.push(free);
      written.add(identity);
      room -= width * HEIGHT;
      labels.push({ text, kind, font: ruler.font, x: free[0] + 2, y: free[3] - 3 });
    }
  }
  return labels;
}

/** @param {Box} box */
const sides = (box) => [box[2] - box[0], box[3] - box[1]];

/**
 * The white halo goes on the canvas, so that a PDF has each name once.
 * @param {Pen} pen
 * @param {ReturnType<typeof placeLabels>} labels
 */
export function writeLabels(pen, labels) {
  Object.assign(pen, { strokeStyle: '#fff', lineWidth: 3.5, lineJoin: 'round' }).setLineDash([]);
  return labels.map(({ text, kind, font, x, y }) => {
    Object.assign(pen, { font }).strokeText(text, x, y);
    return svg('text', { class: `label ${kind}`, x, y, textLength: pen.measureText(text).width }, text);
  });
}
