// A map that stays where it is while its figure is replaced, with the user's marks on it.
import { unpack } from 'siting/data.js';
import { make, table } from 'siting/dom.js';
import { MapView } from 'siting/map.js';
import { chartOf } from 'siting/picker.js';
import { Switches } from 'siting/switches.js';

export class Board {
  #list = make('select', { ariaLabel: 'The plan to show' });
  #choice = make('div');
  #choosing = make('label', { className: 'choosing', hidden: true }, 'On the map ', this.#list);
  #panel = make('div');
  #switches;
  #figure;

  /** @type {Layer[]} */
  #marks = [];

  /** @type {Layer[]} */
  #pinned = [];
  #pins = '';

  /** @type {boolean | string} */
  #answer = true;

  /** @type {Layer[]} */
  #outline = [];

  /** @type {Drawable | null} */
  #chart = null;

  /**
   * @param {HTMLElement} holder
   * @param {Figure} figure
   */
  constructor(holder, figure) {
    this.holder = holder;
    this.#figure = figure;
    this.#switches = new Switches([], null);
    this.map = new MapView(figure, this.#switches);
    this.map.arrange = (layers) => this.#arrange(layers);
    this.#list.onchange = this.#panel.onchange = () => this.#draw();
    holder.replaceChildren(this.#choosing, make('div', { className: 'switchable' }, this.map.holder, this.#panel), this.#choice);
    this.#take(figure);
    new ResizeObserver(() => this.#draw()).observe(this.#panel);
    addEventListener('resize', () => this.#draw());
  }

  /** The place in result.json of the solution on the map. */
  get solution() {
    return this.#figure.picker?.choices[this.#list.selectedIndex].solution ?? 0;
  }

  /**
   * @param {Figure} figure
   * @param {Layer[]} marks
   * @param {boolean | string} answer True if the figure is this answer's. Otherwise only its ground is shown, paled, and under the
   *   answer's outline if that is given.
   */
  show(figure, marks, answer) {
    if (figure === this.#figure && marks === this.#marks && answer === this.#answer) return;
    [this.#marks, this.#answer] = [marks, answer];
    this.#outline = typeof answer === 'string' ? unpack(answer).marks : [];
    this.holder.classList.toggle('stale', answer !== true);
    if (figure !== this.#figure) this.#take(figure);
    this.#draw();
  }

  /** @param {PinState[]} pins Those that have an outline are drawn, to be seen beside the answer. */
  compare(pins) {
    const key = pins.map(({ number, outline }) => `${number}${outline}`).join();
    if (key === this.#pins) return;
    this.#pins = key;
    this.#pinned = pins.flatMap(({ number, outline }) => {
      const [layer, name] = [outline ? unpack(outline).marks.at(-1) : null, `Pin ${number}`];
      if (layer?.kind !== 'drawing') return [];
      const features = { ...layer.features, names: layer.features.names.map(() => name) };
      return [{ ...layer, name, features, look: { ...layer.look, colour: '#000000', size: 1.5, fill: 0 } }];
    });
    this.#draw();
  }

  /** @param {Figure} figure */
  #take(figure) {
    const { picker, layers, frame } = (this.#figure = figure);
    const switches = new Switches([...layers, ...(picker?.choices.flatMap((choice) => choice.layers) ?? [])], frame.web);
    switches.follow(this.#switches);
    this.map.swap(figure, (this.#switches = switches));
    this.#panel.replaceChildren(switches.panel);
    this.#list.replaceChildren(...(picker?.choices ?? []).map((choice, at) => new Option(`${choice.name}: ${choice.label}`, `${at}`)));
    this.#list.selectedIndex = picker?.first ?? -1;
    const chart = picker && picker.choices.length > 1 ? chartOf(picker, [this.#list]) : null;
    this.#chart = chart;
    if (!chart) return;
    chart.onPick = (at) => {
      this.#list.selectedIndex = at;
      this.#draw();
    };
  }

  #draw() {
    const choice = this.#answer === true ? this.#figure.picker?.choices[this.#list.selectedIndex] : undefined;
    this.map.more = choice?.layers ?? [];
    this.map.draw(false);
    const chart = choice ? this.#chart : null;

    // It keeps its room, so that the map does not jump while a search runs.
    if (chart) this.#choosing.hidden = false;
    this.#choosing.style.visibility = chart ? '' : 'hidden';
    const tables = (choice?.tables ?? []).map((rows) => make('div', {}, table(rows)));
    this.#choice.replaceChildren(...(chart ? [chart.holder] : []), make('div', { className: 'sides' }, ...tables));
    chart?.draw(false);
  }

  /** @param {Layer[]} layers */
  #arrange(layers) {
    const answer = this.#answer === true ? layers.filter((layer) => layer.group === 'Answer') : this.#outline;
    const marks = this.#marks.filter((mark) => !answer.some((layer) => layer.name === mark.name));
    /** @type {(mark: Layer) => boolean} */
    const isOver = (mark) => mark.group === 'Over the answer';
    return [...layers.filter((layer) => layer.group !== 'Answer'), ...marks.filter((mark) => !isOver(mark)), ...this.#pinned, ...answer, ...marks.filter(isOver)];
  }
}
