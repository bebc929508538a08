// Features, unpacked for drawing and for finding.
import { numbers } from 'siting/data.js';

/** @type {WeakMap<Features, Shapes>} */
const known = new WeakMap();

/** @param {Float64Array} counts */
const starts = (counts) => Uint32Array.from([0, ...d3.cumsum(counts)]);

export class Shapes {
  /** @param {Features} features */
  static of(features) {
    const shapes = known.get(features) ?? new Shapes(features);
    known.set(features, shapes);
    return shapes;
  }

  /** @param {Features} features */
  constructor(features) {
    this.x = numbers(features.x);
    this.y = numbers(features.y);
    this.all = Uint32Array.from(features.names.keys());
    this.firstVertex = features.paths && starts(numbers(features.paths));
    this.firstPath = features.parts && starts(numbers(features.parts));

    /** West, south, east and north of each feature. */
    this.boxes = new Float64Array(4 * this.all.length);
    for (const feature of this.all) {
      let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
      this.eachPath(feature, (from, to) => {
        for (let at = from; at < to; at++) {
          west = Math.min(west, this.x[at]);
          east = Math.max(east, this.x[at]);
          south = Math.min(south, this.y[at]);
          north = Math.max(north, this.y[at]);
        }
      });
      this.boxes.set([west, south, east, north], 4 * feature);
    }
  }

  /**
   * @param {number} feature
   * @param {(from: number, to: number) => void} visit Gets the range of each path's vertices.
   */
  eachPath(feature, visit) {
    if (!this.firstPath || !this.firstVertex) return visit(feature, feature + 1);
    for (let path = this.firstPath[feature]; path < this.firstPath[feature + 1]; path++) {
      visit(this.firstVertex[path], this.firstVertex[path + 1]);
    }
  }

  /**
   * @param {number} feature
   * @param {View} view
   * @returns {Box}
   */
  boxOf(feature, { x0, y0, scale }) {
    const [boxes, at] = [this.boxes, 4 * feature];
    return [x0 + scale * boxes[at], y0 - scale * boxes[at + 3], x0 + scale * boxes[at + 2], y0 - scale * boxes[at + 1]];
  }

  /**
   * @param {number} feature
   * @param {View} view
   * @returns {[number, number][][]} In pixels.
   */
  pathsOf(feature, { x0, y0, scale }) {
    /** @type {[number, number][][]} */
    const paths = [];
    this.eachPath(feature, (from, to) => paths.push(d3.range(from, to).map((at) => [x0 + scale * this.x[at], y0 - scale * this.y[at]])));
    return paths;
  }
}

/**
 * The features of a layer whose boxes meet a box of pixels.
 * @param {Drawing} layer
 * @param {View} view
 * @param {Box} box
 */
export function within(layer, { x0, y0, scale }, [left, top, right, bottom]) {
  const { boxes, all } = Shapes.of(layer.features);
  const [west, south, east, north] = [(left - x0) / scale, (y0 - bottom) / scale, (right - x0) / scale, (y0 - top) / scale];
  const found = [];
  for (const feature of layer.which ? numbers(layer.which) : all) {
    const at = 4 * feature;
    if (boxes[at] <= east && boxes[at + 2] >= west && boxes[at + 1] <= north && boxes[at + 3] >= south) found.push(feature);
  }
  return found;
}

/** @param {Look} look */
export const isSymbol = (look) => look.mark !== 'line' && look.mark !== 'area';

/**
 * @param {[number, number][][]} rings
 * @param {[number, number]} point
 */
export const encloses = (rings, point) => rings.filter((ring) => d3.polygonContains(ring, point)).length % 2 === 1;
