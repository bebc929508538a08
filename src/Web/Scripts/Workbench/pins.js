// The pinned answers: a table of them all, and the map of one.
import { Board } from 'siting/board.js';
import { byId, make, table } from 'siting/dom.js';
import { SheetHolder } from 'siting/link.js';
import { button, fill } from 'siting/panels.js';

export class Pins {
  #chosen = 0;
  #known = 0;
  #heading = make('h3');
  #holder = make('div', { id: 'pin-map' });
  #map;
  #marks;
  #send;
  #onChange;

  /** @type {Board | null} */
  #board = null;

  /**
   * @param {Send} send
   * @param {() => void} onChange
   */
  constructor(send, onChange) {
    this.#send = send;
    this.#onChange = onChange;
    this.#map = new SheetHolder(onChange);
    this.#marks = new SheetHolder(onChange);
    byId('pins').append(make('h2', {}, 'Pinned answers'), make('div', { id: 'pin-table', className: 'scroll' }), make('div', { id: 'pin-actions' }), this.#heading, this.#holder);
  }

  /**
   * @param {WorkbenchState} state
   * @param {boolean} isCurrent Its answer is of the settings on screen.
   */
  show({ pins, comparison }, isCurrent) {
    byId('pins').hidden = pins.length === 0;
    const newest = pins.at(-1);
    if (!newest) return;
    if (newest.number > this.#known) this.#chosen = this.#known = newest.number;
    const pin = pins.find(({ number }) => number === this.#chosen) ?? newest;
    const rows = isCurrent ? comparison : comparison.map((row, at) => [...row.slice(0, -1), at ? '' : 'Now']);
    fill('pin-table', rows, () => [table(rows)]);
    fill('pin-actions', pins.map(({ number, isInLab }) => [number, isInLab]), () => pins.map((each) => this.#actions(each)));
    const isReady = pin.map !== null && [this.#map.has(pin.map), this.#marks.has(pin.marks)].every(Boolean);
    this.#heading.textContent = isReady ? `The map of pin ${pin.number}` : '';
    this.#holder.hidden = !isReady;
    if (!isReady || !this.#map.data || !this.#marks.data) return;
    const [figure] = this.#map.data.figures;
    (this.#board ??= new Board(this.#holder, figure)).show(figure, this.#marks.data.marks, true);
  }

  /** @param {PinState} pin */
  #actions({ number, isInLab }) {
    const choose = () => {
      this.#chosen = number;
      this.#onChange();
    };
    return make(
      'p',
      { className: 'actions' },
      make('b', {}, `Pin ${number}`),
      button('Show its map', choose, `Show the map of pin ${number}`),
      button('Go back to its settings', () => this.#send({ do: 'go back', pin: number }), `Go back to the settings of pin ${number}`),
      button(isInLab ? 'Remove, and end its job' : 'Remove', () => this.#send({ do: 'unpin', pin: number }), `Remove pin ${number}`),
    );
  }
}
