// Tools that decide single candidates: by a click on the map, or by name.
import { make } from 'siting/dom.js';
import { Shapes } from 'siting/shapes.js';

const REACH = 14;
const MOST_OFFERED = 5000;

export class CandidateTools {
  /** @type {Tool | null} One that picks the user's own plan. Null opens a menu. */
  #tool = null;

  /** @type {View | null} */
  #view = null;

  /** @type {Map<Tool | null, HTMLElement>} */
  #buttons = new Map();
  #hint = make('p', { className: 'hint' });
  #menu = make('div', { className: 'menu', role: 'group' });
  #candidates;
  #map;
  #tools;
  #send;

  /** @type {DecisionState[]} */
  decisions = [];

  /**
   * @param {HTMLElement} holder
   * @param {import('siting/map.js').MapView} map
   * @param {Tool[]} tools
   * @param {Features} candidates
   * @param {Send} send
   */
  constructor(holder, map, tools, candidates, send) {
    this.#map = map;
    this.#tools = tools;
    this.#candidates = candidates;
    this.#send = send;
    for (const tool of [null, ...tools.filter((each) => each.isOwn)]) {
      this.#buttons.set(tool, make('button', { type: 'button', onclick: () => this.#pick(tool) }, tool?.label ?? 'Open or bar a candidate'));
    }
    const names = make('datalist', { id: 'candidate-names' }, ...candidates.names.slice(0, MOST_OFFERED).map((name) => new Option(name)));
    const finder = make('input', { placeholder: 'or find one by name', ariaLabel: 'Find a candidate by name', size: 18 });
    finder.setAttribute('list', names.id);
    finder.onchange = () => {
      const found = candidates.names.indexOf(finder.value);
      this.#pick(this.#tool);
      if (found < 0) {
        if (finder.value) this.#hint.textContent = `No candidate is called "${finder.value}". Only candidates can be opened or barred.`;
        return;
      }
      finder.value = '';
      this.#use(found);
    };
    holder.append(make('div', { className: 'actions' }, ...this.#buttons.values(), finder, names), this.#hint);
    map.onDraw = (view) => (this.#view = view);
    map.frame.addEventListener('click', (event) => this.#click(d3.pointer(event, map.frame)));
    map.frame.addEventListener('keydown', ({ key }) => key === ' ' && this.#view && this.#click([this.#view.width / 2, this.#view.height / 2]));
    addEventListener('keydown', ({ key }) => key === 'Escape' && this.#menu.remove());
    addEventListener('pointerdown', ({ target }) => target instanceof Node && !this.#menu.contains(target) && this.#menu.remove(), { capture: true });
    this.#pick(null);
  }

  /** @param {Tool | null} tool */
  #pick(tool) {
    this.#tool = tool;
    this.#buttons.forEach((button, its) => (button.ariaPressed = `${its === tool}`));
    this.#hint.textContent = tool
      ? 'Click a candidate to put it in your plan, and again to take it out. Your plan is valued under the map, and does not change the answer.'
      : 'Click a candidate on the map: a grey diamond, or a facility. Drag to move the map, and zoom with + and −, or Ctrl and the wheel.';
  }

  /**
   * @param {number} candidate
   * @returns {Point}
   */
  #pixelOf(candidate) {
    const [{ x, y }, { x0, y0, scale }] = [Shapes.of(this.#candidates), this.#view ?? { x0: 0, y0: 0, scale: 1 }];
    return [x0 + scale * x[candidate], y0 - scale * y[candidate]];
  }

  /** @param {Point} pixel */
  #click([x, y]) {
    const away = this.#candidates.names.map((_, candidate) => this.#pixelOf(candidate)).map(([across, down]) => Math.hypot(across - x, down - y));
    const nearest = d3.minIndex(away);
    if (away[nearest] <= REACH) this.#use(nearest);
  }

  /** @param {number} index */
  #use(index) {
    const candidate = this.#candidates.names[index];
    /** @param {Tool} tool */
    const decide = (tool) => {
      this.#menu.remove();
      this.#send({ do: 'decide', tool: tool.kind, candidate });
    };
    if (this.#tool) return decide(this.#tool);
    const buttons = this.#tools.filter((tool) => !tool.isOwn).map((tool) => {
      const isMade = this.decisions.some((each) => each.tool === tool.kind && each.name === candidate);
      return make('button', { type: 'button', ariaPressed: `${isMade}`, title: isMade ? 'Click to take this back' : '', onclick: () => decide(tool) }, tool.label);
    });
    this.#menu.replaceChildren(make('b', {}, candidate), ...buttons);
    this.#map.holder.append(this.#menu);
    const [[x, y], { clientWidth, clientHeight }] = [this.#pixelOf(index), this.#map.frame];
    this.#menu.style.left = `${Math.max(0, Math.min(x + 10, clientWidth - this.#menu.offsetWidth))}px`;
    this.#menu.style.top = `${Math.max(0, Math.min(y + 10, clientHeight - this.#menu.offsetHeight))}px`;
    buttons[0].focus({ preventScroll: true });
  }
}
