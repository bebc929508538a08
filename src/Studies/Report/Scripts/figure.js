// Builds a figure: its maps, its switches, and a picker if it has one.
import { make } from 'siting/dom.js';
import { MapView } from 'siting/map.js';
import { pickerOf } from 'siting/picker.js';
import { Switches } from 'siting/switches.js';

/**
 * @param {HTMLElement} holder
 * @param {Figure} figure
 * @returns {Drawable[]} They are not drawn yet.
 */
export function buildFigure(holder, figure) {
  const { picker, layers, frame } = figure;
  const switches = new Switches([...layers, ...(picker?.choices.flatMap((choice) => choice.layers) ?? [])], frame.web);
  const alone = () => {
    const map = new MapView(figure, switches);
    return { drawables: [map], maps: map.holder, below: [] };
  };
  const { drawables, maps, below } = picker ? pickerOf(figure, picker, switches) : alone();
  switches.panel.addEventListener('change', () => drawables.forEach((drawable) => drawable.draw(false)));
  const hint = make('p', { className: 'hint' }, 'Point at the map, or tap it, for what is there. Zoom with Ctrl and the wheel, or two fingers.');
  switches.panel.append(hint);
  holder.append(figure.isSmall ? maps : make('div', { className: 'switchable' }, maps, switches.panel));
  holder.after(...below);
  return drawables;
}
