// The legend's entries, painted as the map paints them.
import { readyToHatch } from 'siting/cells.js';
import { make, penFor, present } from 'siting/dom.js';
import { paintFill, paintLine, paintSymbol, readyForSymbols } from 'siting/marks.js';
import { isSymbol } from 'siting/shapes.js';

const [WIDTH, HEIGHT] = [22, 16];

/** @param {Hatching | Drawing | Links} layer */
function swatch(layer) {
  const pen = penFor(WIDTH, HEIGHT, 3);
  if (layer.kind === 'hatching') {
    readyToHatch(pen, layer);
    pen.fillRect(0, 0, WIDTH, HEIGHT);
  } else if (isSymbol(layer.look)) {
    readyForSymbols(pen, layer.look);
    paintSymbol(pen, layer.look, WIDTH / 2, HEIGHT / 2 + 0.5, Math.min(5.5, layer.look.size + 1));
  } else if (layer.look.mark === 'area') {
    pen.rect(2, 2, WIDTH - 4, HEIGHT - 4);
    paintFill(pen, layer.look);
    paintLine(pen, layer.look);
  } else {
    pen.moveTo(0, HEIGHT / 2);
    pen.lineTo(WIDTH, HEIGHT / 2);
    paintLine(pen, layer.look);
  }
  return present(pen, make('canvas'));
}

/** @param {Layer} layer */
export function legendEntry(layer) {
  if (layer.kind !== 'shading') return make('span', {}, swatch(layer), layer.name);
  const { from, to, colours } = layer.ramp;
  const ramp = make('i');
  ramp.style.background = `linear-gradient(to right, ${colours})`;
  return make('span', { className: 'ramp' }, `${layer.name}: `, make('span', {}, from, ramp, to));
}
