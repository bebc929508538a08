// Paints the layers of a grid, and finds the cell under a pixel.
import { numbers } from 'siting/data.js';
import { penFor } from 'siting/dom.js';

const SHADES = 64;
const TILE = 8;

/** @type {WeakMap<Column, OffscreenCanvas>} */
const pictures = new WeakMap();

/** @type {number[][]} The strokes of each pattern's tile, as x and y of both ends. */
const PATTERNS = [
  [0, 8, 8, 0, -1, 1, 1, -1, 7, 9, 9, 7],
  [0, 0, 8, 8, -1, 7, 1, 9, 7, -1, 9, 1],
  [0, 2, 8, 2, 0, 6, 8, 6],
  [2, 0, 2, 8, 6, 0, 6, 8],
  [1, 2, 3, 2, 5, 6, 7, 6],
  [0, 8, 8, 0, 0, 0, 8, 8],
  [0, 4, 8, 4, 4, 0, 4, 8],
];

/**
 * From columns and rows to pixels.
 * @param {Surface} surface
 * @param {View} view
 */
const toPixels = (surface, { x0, y0, scale }) => new DOMMatrix([scale, 0, 0, -scale, x0, y0]).multiply(new DOMMatrix(surface.matrix));

/**
 * @param {Column} column
 * @param {GridWindow} block
 * @param {(value: number) => number} colourOf As the four bytes of a pixel.
 */
function picture(column, block, colourOf) {
  const known = pictures.get(column);
  if (known) return known;
  const image = new ImageData(block.across, block.down);
  const pixels = new Uint32Array(image.data.buffer);
  numbers(column).forEach((value, at) => (pixels[at] = colourOf(value)));
  const pen = penFor(block.across, block.down, 1);
  pen.putImageData(image, 0, 0);
  pictures.set(column, pen.canvas);
  return pen.canvas;
}

/**
 * A band alone on a clear sheet like the pen's.
 * @param {Pen} like
 * @param {Surface} surface
 * @param {Band} band
 * @param {View} view
 * @param {(value: number) => number} colourOf
 */
function sheetOf(like, surface, band, view, colourOf) {
  const pen = penFor(view.width, view.height, like.getTransform().a);
  pen.save();
  pen.setTransform(pen.getTransform().multiply(toPixels(surface, view)));
  pen.imageSmoothingEnabled = false;
  surface.windows.forEach((block, at) => {
    const { left, top, columns, rows, step } = block;
    pen.clearRect(left, top, columns, rows);
    pen.drawImage(picture(band.values[at], block, colourOf), 0, 0, columns / step, rows / step, left, top, columns, rows);
  });
  pen.restore();
  return pen;
}

/**
 * @param {Pen} pen
 * @param {Surface} surface
 * @param {Shading} layer
 * @param {View} view
 */
export function paintShading(pen, surface, { band, ramp }, view) {
  const blend = d3.piecewise(d3.interpolateRgb, ramp.colours);
  const colours = d3.quantize((share) => d3.rgb(blend(share)), SHADES);
  const shades = new Uint32Array(Uint8Array.from(colours.flatMap(({ r, g, b }) => [r, g, b, 255])).buffer);
  const share = d3.scaleLinear([ramp.worst, ramp.best], [0, SHADES - 1]).clamp(true);
  const sheet = sheetOf(pen, surface, band, view, (value) => (Number.isNaN(value) ? 0 : shades[Math.round(share(value))]));
  pen.drawImage(sheet.canvas, 0, 0, view.width, view.height);
}

/**
 * Sets the pen to fill with a layer's pattern.
 * @param {Pen} pen
 * @param {Hatching} layer
 */
export function readyToHatch(pen, layer) {
  const density = Math.ceil(pen.getTransform().a);
  const tile = penFor(TILE, TILE, density);
  tile.fillStyle = layer.veil ? `rgb(232 232 232 / ${layer.veil})` : `${layer.colour}22`;
  tile.fillRect(0, 0, TILE, TILE);
  const strokes = PATTERNS[layer.pattern % PATTERNS.length];
  for (let at = 0; at < strokes.length; at += 4) {
    tile.moveTo(strokes[at], strokes[at + 1]);
    tile.lineTo(strokes[at + 2], strokes[at + 3]);
  }
  Object.assign(tile, { strokeStyle: layer.colour, lineWidth: 0.9 }).stroke();
  const pattern = /** @type {CanvasPattern} */ (pen.createPattern(tile.canvas, 'repeat'));
  pattern.setTransform(new DOMMatrix().scale(1 / density));
  pen.fillStyle = pattern;
}

/**
 * @param {Pen} pen
 * @param {Surface} surface
 * @param {Hatching} layer
 * @param {View} view
 * @returns {boolean} Whether any of it is in view.
 */
export function paintHatching(pen, surface, layer, view) {
  if (!isInView(surface, layer.band, view)) return false;
  const sheet = sheetOf(pen, surface, layer.band, view, (value) => (value ? 0xffffffff : 0));
  readyToHatch(sheet, layer);
  sheet.globalCompositeOperation = 'source-in';
  sheet.fillRect(0, 0, view.width, view.height);
  pen.drawImage(sheet.canvas, 0, 0, view.width, view.height);
  return true;
}

/**
 * Outlines the grid, so that open land is told from what lies outside.
 * @param {Pen} pen
 * @param {Surface} surface
 * @param {View} view
 */
export function paintEdge(pen, surface, view) {
  const [edge, outline] = [new Path2D(), new Path2D()];
  edge.rect(0, 0, surface.windows[0].columns, surface.windows[0].rows);
  outline.addPath(edge, toPixels(surface, view));
  Object.assign(pen, { strokeStyle: '#8a949e', lineWidth: 0.7 }).stroke(outline);
}

/**
 * @param {Surface} surface
 * @param {Band} band
 * @param {View} view
 */
function isInView(surface, band, view) {
  const toCells = toPixels(surface, view).inverse();
  const corners = d3.cross([0, view.width], [0, view.height], (x, y) => toCells.transformPoint({ x, y }));
  const [[left = 0, right = 0], [top = 0, bottom = 0]] = [d3.extent(corners, (at) => at.x), d3.extent(corners, (at) => at.y)];
  return surface.windows.some((block, number) =>
    numbers(band.values[number]).some((value, at) => {
      if (!value) return false;
      const [column, row] = [block.left + block.step * (at % block.across), block.top + block.step * Math.floor(at / block.across)];
      return column < right && column + block.step > left && row < bottom && row + block.step > top;
    }),
  );
}

/**
 * The cell that the page holds for a pixel. On a thinned map it is one nearby.
 * @param {Surface} surface
 * @param {View} view
 * @param {[number, number]} pixel
 */
export function cellAt(surface, view, [x, y]) {
  const place = toPixels(surface, view).inverse().transformPoint({ x, y });
  const number = surface.windows.findLastIndex(
    ({ left, top, columns, rows }) => place.x >= left && place.x < left + columns && place.y >= top && place.y < top + rows,
  );
  if (number < 0) return null;
  const { left, top, rows, columns, step, across } = surface.windows[number];
  const [down, along] = [Math.floor((place.y - top) / step), Math.floor((place.x - left) / step)];
  return {
    row: top + Math.min(rows - 1, down * step + (step >> 1)),
    column: left + Math.min(columns - 1, along * step + (step >> 1)),
    isThinned: step > 1,
    bands: surface.bands.map((band) => ({ band, step: band.values[number].step, value: numbers(band.values[number])[down * across + along] })),
  };
}
