// The problem's numbers and rules, as fields, sliders and switches.
import { make } from 'siting/dom.js';

const STEPS = 100;

class ControlRow {
  #tick = make('input', { type: 'checkbox' });
  #field = make('input', { type: 'text', inputMode: 'decimal', spellcheck: false });
  #slider = make('input', { type: 'range' });
  #stays = make('i', { className: 'stays', hidden: true });
  #unit = make('span', { className: 'unit' });
  #range = make('small', { className: 'range' });
  #trouble = make('p', { className: 'trouble', role: 'alert', hidden: true });
  #isDragged = false;
  #isTyped = false;

  /**
   * @param {ControlState} control
   * @param {Send} send
   */
  constructor({ id, group, label, help, text, canSwitch, isWeight }, send) {
    const [tick, field, slider] = [this.#tick, this.#field, this.#slider];
    this.holder = make('div', { className: 'control' }, make('label', {}, ...(canSwitch ? [tick] : []), label));
    this.holder.dataset.id = id;
    if (text !== null) this.holder.append(make('span', { className: 'value' }, field, this.#unit), make('div', { className: 'slider' }, this.#stays, slider));
    this.holder.append(...(help ? [make('small', {}, help)] : []), ...(isWeight ? [this.#range] : []), this.#trouble);
    field.ariaLabel = `${group}: ${label}`;
    slider.ariaLabel = `${group}: ${label}, slider`;
    tick.onchange = () => send({ do: 'switch', control: id, isOn: tick.checked });

    // Typing on is one step of undo, as a drag is.
    field.oninput = () => {
      send({ do: 'set', control: id, text: field.value.slice(0, 100), continues: this.#isTyped });
      this.#isTyped = true;
    };
    field.onchange = field.onblur = () => (this.#isTyped = false);
    slider.oninput = () => {
      field.value = slider.value;
      send({ do: 'set', control: id, text: slider.value, continues: this.#isDragged });
      this.#isDragged = true;
    };
    slider.onchange = () => (this.#isDragged = false);
  }

  /** @param {ControlState} control */
  show(control) {
    const { text, isOn, isChanged, trouble, range } = control;
    this.holder.classList.toggle('off', !isOn);
    this.holder.classList.toggle('changed', isChanged);
    this.#tick.checked = isOn;
    if (this.#field.value !== (text ?? '')) this.#field.value = text ?? '';
    this.#unit.textContent = /[\p{L}%]\s*$/u.test(text ?? '') ? '' : control.unit;
    this.#field.ariaInvalid = `${trouble !== ''}`;
    if (this.#trouble.textContent !== trouble) Object.assign(this.#trouble, { textContent: trouble, hidden: !trouble });
    this.#range.textContent = range?.words ?? '';
    if (!this.#isDragged) this.#scale(control);
    this.#stays.hidden = !range;
    if (!range) return;
    const share = d3.scaleLinear([Number(this.#slider.min), Number(this.#slider.max)], [0, 1]).clamp(true);
    const [from, to] = [range.low === null ? 0 : share(range.low), range.high === null ? 1 : share(range.high)];

    // The thumb's middle stops half its width short of each end.
    Object.assign(this.#stays.style, { left: `calc(8px + ${from} * (100% - 16px))`, width: `calc(${to - from} * (100% - 16px))` });
  }

  /** What belongs to an answer, and so goes with it. */
  forget() {
    this.#stays.hidden = true;
    this.#range.textContent = '';
  }

  /** @param {ControlState} control */
  #scale({ text, first, most, isWhole }) {
    const [value, usual] = [Number(text || NaN), Number(first)];
    const reach = Math.max(3 * Math.abs(usual) || 0, Math.abs(value) || 0) || 10;
    const step = Math.max(isWhole ? 1 : 0, d3.tickStep(0, most ?? reach, STEPS));
    const end = most ?? Number((Math.ceil(reach / step) * step).toPrecision(12));
    Object.assign(this.#slider, { min: Math.min(value, usual) < 0 ? -end : 0, max: end, step });
    if (Number.isFinite(value)) this.#slider.value = `${value}`;
  }
}

export class Controls {
  /** @type {Map<string, ControlRow>} */
  #rows = new Map();

  /**
   * @param {HTMLElement} holder
   * @param {ControlState[]} controls
   * @param {Send} send
   */
  constructor(holder, controls, send) {
    for (const [heading, members] of d3.groups(controls, (control) => control.group)) {
      for (const control of members) this.#rows.set(control.id, new ControlRow(control, send));
      holder.append(make('fieldset', {}, make('legend', {}, heading), ...members.flatMap(({ id }) => this.#rows.get(id)?.holder ?? [])));
    }
    holder.onsubmit = (event) => event.preventDefault();
  }

  /** @param {ControlState[] | null} controls Null while the page is ahead of the state, whose values would undo what is being typed. */
  show(controls) {
    if (!controls) this.#rows.forEach((row) => row.forget());
    for (const control of controls ?? []) this.#rows.get(control.id)?.show(control);
  }
}
