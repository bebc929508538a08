// Which layers of a figure are on, and the controls that say so.
import { make } from 'siting/dom.js';

let panels = 0;

/** @param {Layer} layer */
const keyOf = (layer) => `${layer.group}\n${layer.name}\n${layer.kind === 'shading' || layer.kind === 'hatching' ? layer.band.name : ''}`;

export class Switches {
  /** @type {Map<string, HTMLInputElement>} */
  #inputs = new Map();
  #background = make('input', { type: 'checkbox' });

  /**
   * @param {Layer[]} layers
   * @param {WebMap | null} web
   */
  constructor(layers, web) {
    const name = `shading-${panels++}`;
    const distinct = [...new Map(layers.map((layer) => [keyOf(layer), layer])).values()];
    const groups = d3.groups(distinct, (layer) => layer.group).map(([heading, members]) => {
      const isChoice = members[0].kind === 'shading';
      const labels = members.map((layer) => {
        const input = make('input', isChoice ? { type: 'radio', name, checked: layer.isOn } : { type: 'checkbox', checked: layer.isOn });
        this.#inputs.set(keyOf(layer), input);
        return make('label', {}, input, layer.name);
      });
      if (isChoice) labels.push(make('label', {}, make('input', { type: 'radio', name }), 'Nothing'));
      return make('fieldset', {}, make('legend', {}, heading), ...labels);
    });
    if (web) {
      const words = `Background map, fetched from ${new URL(web.tiles.address).host}`;
      groups.push(make('fieldset', {}, make('legend', {}, 'From the web'), make('label', {}, this.#background, words)));
    }

    // A browser that put a ticked box back after a reload would fetch the background unasked.
    this.panel = make('form', { className: 'switches', autocomplete: 'off', ariaLabel: 'Layers' }, ...groups);
  }

  get hasBackground() {
    return this.#background.checked;
  }

  /**
   * Keeps what the reader has chosen on an earlier figure of the same study.
   * @param {Switches} earlier
   */
  follow(earlier) {
    this.#background.checked = earlier.hasBackground;
    for (const [key, input] of this.#inputs) input.checked = earlier.#inputs.get(key)?.checked ?? input.checked;
  }

  /** @param {Layer} layer */
  isOn(layer) {
    return this.#inputs.get(keyOf(layer))?.checked ?? layer.isOn;
  }
}
