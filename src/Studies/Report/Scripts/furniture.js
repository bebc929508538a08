// The scale bar and the north arrow.
import { inWords } from 'siting/data.js';
import { svg } from 'siting/dom.js';
import { isSymbol, within } from 'siting/shapes.js';

/**
 * @param {string} unit
 * @param {View} view
 */
function scaleBar(unit, { width, height, scale }) {
  const longest = Math.min(140, width / 3) / scale;
  const power = 10 ** Math.floor(Math.log10(longest));
  const length = power * ([5, 2].find((times) => times * power <= longest) ?? 1);
  const text = unit !== 'm' ? `${inWords(length, power)} map units` : length < 1000 ? `${inWords(length, power)} m` : `${inWords(length / 1000)} km`;
  const [pixels, top] = [length * scale, height - 36];
  const right = 22 + Math.max(pixels, 6.5 * text.length);
  return {
    box: /** @type {Box} */ ([6, top, right, height - 6]),
    drawn: svg(
      'g',
      { class: 'scale' },
      svg('rect', { x: 6, y: top, width: right - 6, height: 30 }),
      svg('path', { d: `M14 ${top + 18}v6h${pixels}v-6` }),
      svg('text', { x: 14, y: top + 13 }, text),
    ),
  };
}

/**
 * @param {number} degrees
 * @param {View} view
 */
const northArrow = (degrees, { width }) => ({
  box: /** @type {Box} */ ([width - 46, 6, width - 6, 46]),
  drawn: svg(
    'g',
    { class: 'north', transform: `translate(${width - 26} 26) rotate(${degrees})` },
    svg('circle', { r: 19 }),
    svg('path', { d: 'M0 -4L6 14L0 10L-6 14z' }),
    svg('text', { y: -6 }, 'N'),
  ),
});

/**
 * Slides a fixture along its edge, to where it hides least of the answer.
 * @param {{ box: Box, drawn: SVGElement }} fixture
 * @param {number} reach How far it may go to the right, or if negative to the left.
 * @param {Drawing[]} layers
 * @param {View} view
 */
function cleared({ box: [left, top, right, bottom], drawn }, reach, layers, view) {
  const answers = layers.filter(({ group, look, labels }) => group === 'Answer' && (isSymbol(look) || labels > 0));
  /** @type {(by: number) => number} */
  const hidden = (by) =>
    d3.sum(answers, (layer) => layer.look.size ** 4 * within(layer, view, [left + by - 8, top - 8, right + by + 8, bottom + 8]).length);
  const by = d3.least([0, 1, 0.5, 0.25, 0.75].map((share) => share * reach), hidden) ?? 0;
  return { box: /** @type {Box} */ ([left + by, top, right + by, bottom]), drawn: svg('g', { transform: `translate(${by})` }, drawn) };
}

/**
 * @param {Frame} frame
 * @param {Drawing[]} layers Those that are shown.
 * @param {View} view
 */
export function furniture({ unit, north }, layers, view) {
  const bar = unit === null ? null : scaleBar(unit, view);
  return [
    ...(bar ? [cleared(bar, view.width - 6 - bar.box[2], layers, view)] : []),
    ...(north === null ? [] : [cleared(northArrow(north, view), 96 - view.width, layers, view)]),
  ];
}
