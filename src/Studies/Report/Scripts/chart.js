// Charts of steps, in SVG, so that their text is text on paper.
import { make, svg } from 'siting/dom.js';

const [PAPER_WIDTH, HEIGHT] = [680, 230];
const MARGIN = { top: 26, right: 18, bottom: 40 };

/**
 * @typedef {object} Series
 * @property {string} name
 * @property {string} colour
 * @property {[number, number][]} points
 * @property {boolean} [isDashed]
 */

/** @typedef {(x: number, y: number) => [number, number]} ToPixel */

export class Chart {
  #picture = svg('svg', { role: 'img' });
  #axes;
  #series;

  /** @type {(toPixel: ToPixel) => Element[]} What goes over the lines. */
  decorate = () => [];

  /** @type {(at: number) => void} Hears of a click, with the nearest point of the first series. */
  onPick = () => {};

  /**
   * @param {[string, string]} axes The names of the level one and of the other.
   * @param {Series[]} series
   */
  constructor(axes, series) {
    this.#axes = axes;
    this.#series = series;
    this.#picture.ariaLabel = `${axes[1]} against ${axes[0].toLowerCase()}`;
    this.holder = make('div', { className: 'chart' }, this.#picture);
  }

  /** @param {boolean} isOnPaper */
  draw(isOnPaper) {
    const width = isOnPaper ? PAPER_WIDTH : this.holder.clientWidth;
    const points = this.#series.flatMap((series) => series.points);
    const [x, y] = [0, 1].map((axis) => {
      const [least = 0, most = 0] = d3.extent(points, (point) => point[axis]);
      const spare = (most - least) / 30 || Math.abs(most) / 100 || 1;
      return d3.scaleLinear().domain([least >= 0 ? Math.max(0, least - spare) : least - spare, most + spare]);
    });
    /** @type {(scale: typeof x) => number} */
    const widest = (scale) => 7 * (d3.max(scale.ticks(5), (tick) => scale.tickFormat(5)(tick).length) ?? 1);
    const left = 14 + widest(y);
    x.range([left, width - MARGIN.right - widest(x) / 3]);
    y.range([HEIGHT - MARGIN.bottom, MARGIN.top]);
    /** @type {ToPixel} */
    const toPixel = (across, up) => [x(across), y(up)];
    const path = d3.line().curve(d3.curveStepAfter);

    const picture = d3.select(this.#picture).attr('viewBox', `0 0 ${width} ${HEIGHT}`);
    this.#picture.replaceChildren();
    // A count has no halves.
    const across = this.#series.flatMap(({ points }) => points.map(([value]) => value));
    const mostTicks = across.every(Number.isInteger) ? Math.max(1, (d3.max(across) ?? 0) - (d3.min(across) ?? 0)) : Infinity;
    const ticks = Math.max(2, Math.min(8, Math.floor((width - left) / (widest(x) + 50))));
    picture.append('g').attr('transform', `translate(0 ${y.range()[0]})`).call(d3.axisBottom(x).ticks(Math.min(ticks, mostTicks)).tickSizeOuter(0));
    picture.append('g').attr('transform', `translate(${left} 0)`).call(d3.axisLeft(y).ticks(5).tickSizeOuter(0));
    this.#picture.append(
      svg('text', { class: 'name', x: width - MARGIN.right, y: HEIGHT - 5, 'text-anchor': 'end' }, this.#axes[0]),
      svg('text', { class: 'name', x: 0, y: 13 }, this.#axes[1]),
      ...this.#series.flatMap(({ name, colour, points, isDashed }, at) => {
        const look = { stroke: colour, fill: 'none', 'stroke-width': 2, 'stroke-dasharray': isDashed ? '6 4' : 'none' };
        const key = width - 105 * (this.#series.length - at);
        return [
          svg('path', { ...look, d: path(points.map((point) => toPixel(...point))) ?? '' }),
          ...(name ? [svg('path', { ...look, d: `M${key} 9h20` }), svg('text', { x: key + 25, y: 13 }, name)] : []),
        ];
      }),
      ...this.decorate(toPixel),
    );
    picture.on('click', (event) => {
      const [across, down] = d3.pointer(event);
      this.onPick(d3.minIndex(this.#series[0].points, (point) => Math.hypot(x(point[0]) - across, y(point[1]) - down)));
    });
  }
}
