// The scale bar and the north arrow.
import { inWords } from 'siting/data.js';
import { svg } from 'siting/dom.js';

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
 * @param {Frame} frame
 * @param {View} view
 */
export const furniture = ({ unit, north }, view) => [...(unit === null ? [] : [scaleBar(unit, view)]), ...(north === null ? [] : [northArrow(north, view)])];
