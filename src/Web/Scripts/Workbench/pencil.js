// Tools that draw an area on the map, corner by corner.
import { make, svg } from 'siting/dom.js';

const NEAR = 9;

export class Pencil {
  /** @type {Point[]} On the plane. */
  #corners = [];

  /** @type {Tool | null} */
  #tool = null;

  /** @type {View | null} */
  #view = null;

  /** @type {Map<Tool | null, HTMLElement>} */
  #buttons = new Map();
  #sheet = svg('svg', { class: 'pencil' });
  #hint = make('p', { className: 'hint' });
  #finish = make('button', { type: 'button', className: 'main', onclick: () => this.#close() }, 'Finish the area');
  #frame;
  #send;

  /**
   * @param {HTMLElement} holder
   * @param {import('siting/map.js').MapView} map
   * @param {Tool[]} tools
   * @param {Send} send
   */
  constructor(holder, map, tools, send) {
    this.#frame = map.frame;
    this.#send = send;
    for (const tool of [null, ...tools]) this.#buttons.set(tool, make('button', { type: 'button', onclick: () => this.#pick(tool) }, tool?.label ?? 'Look'));
    const [look, ...others] = this.#buttons.values();
    holder.append(make('div', { className: 'actions' }, look, ' or draw: ', ...others, this.#finish), this.#hint);
    map.frame.append(this.#sheet);
    map.onDraw = (view) => {
      this.#view = view;
      this.#trace();
    };
    map.frame.addEventListener('click', (event) => event.detail < 2 && this.#add(d3.pointer(event, map.frame)));
    map.frame.addEventListener('pointermove', (event) => this.#trace(d3.pointer(event, map.frame)));

    // It must not zoom the map too, even where its first click has closed the area.
    map.holder.addEventListener('dblclick', (event) => this.#onDoubleClick(event), { capture: true });
    addEventListener('keydown', (event) => this.#onKey(event));
    this.#pick(null);
  }

  /** @param {MouseEvent} event */
  #onDoubleClick(event) {
    event.stopPropagation();
    this.#close();
  }

  /** @param {KeyboardEvent} event */
  #onKey({ key, target }) {
    if (!this.#tool || target instanceof HTMLInputElement) return;
    if (key === 'Escape') this.#pick(null);
    if (key === 'Backspace') this.#corners.pop();
    if (target === this.#frame && key === 'Enter') this.#close();
    if (target === this.#frame && key === ' ' && this.#view) this.#add([this.#view.width / 2, this.#view.height / 2]);
    this.#trace();
  }

  /** @param {Tool | null} tool */
  #pick(tool) {
    [this.#tool, this.#corners] = [tool, []];
    this.#buttons.forEach((button, its) => (button.ariaPressed = `${its === tool}`));
    this.#frame.classList.toggle('drawing', tool !== null);
    this.#hint.textContent = tool
      ? 'Click each corner, and double-click the last. Backspace takes one back, and Escape gives up. Dragging moves the map.'
      : 'Point at the map for what is there. Drag to move it, and zoom with + and −, or Ctrl and the wheel.';
    this.#trace();
  }

  /** @param {Point} pixel */
  #add([x, y]) {
    if (!this.#tool || !this.#view) return;
    const { x0, y0, scale } = this.#view;
    const [first] = this.#pixels();
    if (this.#corners.length > 2 && Math.hypot(x - first[0], y - first[1]) < NEAR / 2) return this.#close();
    this.#corners.push([(x - x0) / scale, (y0 - y) / scale]);
    this.#trace();
  }

  #close() {
    if (!this.#tool || this.#corners.length < 3) return;
    this.#send({ do: 'decide', tool: this.#tool.kind, outline: this.#corners });
    this.#pick(null);
  }

  /** @returns {Point[]} */
  #pixels() {
    const { x0, y0, scale } = this.#view ?? { x0: 0, y0: 0, scale: 1 };
    return this.#corners.map(([x, y]) => [x0 + scale * x, y0 - scale * y]);
  }

  /** @param {Point} [pointer] */
  #trace(pointer) {
    const pixels = this.#pixels();
    const outline = pixels.length ? [svg('path', { d: `M${[...pixels, ...(pointer ? [pointer] : [])].join('L')}Z` })] : [];
    this.#sheet.replaceChildren(...outline, ...pixels.map(([cx, cy]) => svg('circle', { cx, cy, r: 3 })));
    this.#finish.hidden = pixels.length < 3;
  }
}
