// Paints points, lines and areas.
import { numbers } from 'siting/data.js';
import { Shapes, isSymbol, within } from 'siting/shapes.js';

// A canvas is slow on one path of very many parts, and on very many paths.
const BATCH = 200;

// Over this many features in view, lines are thin and plain and symbols small, or they would hide all else.
const CROWD = 2000;

/** @type {Record<string, number[]>} The corners of each symbol of radius 1. */
const CORNERS = {
  square: [-0.9, -0.9, 0.9, -0.9, 0.9, 0.9, -0.9, 0.9],
  diamond: [0, -1.25, 1.25, 0, 0, 1.25, -1.25, 0],
  triangle: [0, -1.45, 1.3, 0.8, -1.3, 0.8],
  saltire: [0, -0.4, 0.8, -1.2, 1.2, -0.8, 0.4, 0, 1.2, 0.8, 0.8, 1.2, 0, 0.4, -0.8, 1.2, -1.2, 0.8, -0.4, 0, -1.2, -0.8, -0.8, -1.2],
  cross: [-0.45, -1.2, 0.45, -1.2, 0.45, -0.45, 1.2, -0.45, 1.2, 0.45, 0.45, 0.45, 0.45, 1.2, -0.45, 1.2, -0.45, 0.45, -1.2, 0.45, -1.2, -0.45, -0.45, -0.45],
};

/**
 * @param {Pen} pen
 * @param {Look} look
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
export function paintSymbol(pen, look, x, y, radius) {
  if (radius < 1.6) return pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
  const corners = CORNERS[look.mark];
  pen.beginPath();
  if (!corners) pen.arc(x, y, radius, 0, 2 * Math.PI);
  for (let at = 0; at < corners?.length; at += 2) pen.lineTo(x + radius * corners[at], y + radius * corners[at + 1]);
  pen.closePath();
  if (radius > 2) pen.stroke();
  pen.fill();
}

/**
 * Strokes the pen's path.
 * @param {Pen} pen
 * @param {Look} look
 */
export function paintLine(pen, look) {
  pen.lineJoin = look.size > 2 ? 'miter' : 'bevel';
  if (look.hasCasing) {
    Object.assign(pen, { strokeStyle: '#fff', lineWidth: look.size + 2 }).setLineDash([]);
    pen.stroke();
  }
  Object.assign(pen, { strokeStyle: look.colour, lineWidth: look.size }).setLineDash(look.dash);
  pen.stroke();
}

/**
 * Fills the pen's path.
 * @param {Pen} pen
 * @param {Look} look
 */
export function paintFill(pen, look) {
  Object.assign(pen, { fillStyle: look.colour, globalAlpha: look.fill }).fill('evenodd');
  pen.globalAlpha = 1;
}

/**
 * @param {Pen} pen
 * @param {Look} look
 */
export const readyForSymbols = (pen, look) => Object.assign(pen, { fillStyle: look.colour, strokeStyle: '#fff', lineWidth: 1.6 }).setLineDash([]);

/** @type {(look: Look, count: number) => Look} */
const thinned = (look, count) => (count > CROWD ? { ...look, size: Math.max(0.15, Math.sqrt(CROWD / count) * 0.7), dash: [], hasCasing: false } : look);

/**
 * The radius of each symbol of a layer, in pixels.
 * @param {Drawing} layer
 * @param {View} view
 * @param {number} count Of its features that are in view.
 * @returns {(feature: number) => number}
 */
export function radii(layer, view, count) {
  const shrink = Math.min(1, Math.sqrt(view.width / 700));
  const sizes = layer.sizes && numbers(layer.sizes);
  if (!sizes) return () => shrink * Math.max(0.8, layer.look.size * Math.min(1, Math.sqrt(CROWD / 4 / count)));

  // Dots that are tiny for their number grow as the reader zooms in.
  const least = sizes.length > CROWD && count < CROWD ? 2.5 : 0;
  return (feature) => shrink * Math.max(least, sizes[feature]);
}

/**
 * @param {Pen} pen
 * @param {Drawing} layer
 * @param {View} view
 * @returns {number[]} The features in view.
 */
export function paintDrawing(pen, layer, view) {
  const { x0, y0, scale } = view;
  const shapes = Shapes.of(layer.features);
  const seen = within(layer, view, [0, 0, view.width, view.height]);
  if (isSymbol(layer.look)) {
    const radius = radii(layer, view, seen.length);
    readyForSymbols(pen, layer.look);
    for (const at of seen) paintSymbol(pen, layer.look, x0 + scale * shapes.x[at], y0 - scale * shapes.y[at], radius(at));
    return seen;
  }

  const look = thinned(layer.look, seen.length);
  /** @type {(from: number, to: number) => void} */
  const trace = (from, to) => {
    pen.moveTo(x0 + scale * shapes.x[from], y0 - scale * shapes.y[from]);
    for (let at = from + 1; at < to; at++) pen.lineTo(x0 + scale * shapes.x[at], y0 - scale * shapes.y[at]);
  };

  // Areas that overlap would cancel out in one path.
  const isFilled = look.mark === 'area' && look.fill > 0;
  const batch = isFilled ? 1 : BATCH;
  pen.lineCap = look.mark === 'area' && look.dash.length === 0 ? 'square' : 'butt';
  for (let first = 0; first < seen.length; first += batch) {
    pen.beginPath();
    for (const feature of seen.slice(first, first + batch)) shapes.eachPath(feature, trace);
    if (isFilled) paintFill(pen, layer.tints.length ? { ...look, colour: layer.tints[seen[first] % layer.tints.length], fill: 0.2 } : look);
    paintLine(pen, look);
  }
  return seen;
}

/**
 * @param {Pen} pen
 * @param {Links} layer
 * @param {View} view
 * @returns {boolean} Whether any may be in view.
 */
export function paintLinks(pen, layer, { x0, y0, scale, width, height }) {
  const [from, to] = [Shapes.of(layer.from), Shapes.of(layer.to)];
  /** @type {number[][]} */
  const lines = [];
  numbers(layer.goes).forEach((end, start) => {
    if (end < 0) return;
    const [x1, y1, x2, y2] = [x0 + scale * from.x[start], y0 - scale * from.y[start], x0 + scale * to.x[end], y0 - scale * to.y[end]];
    if (Math.max(x1, x2) >= 0 && Math.min(x1, x2) <= width && Math.max(y1, y2) >= 0 && Math.min(y1, y2) <= height) lines.push([x1, y1, x2, y2]);
  });
  const look = thinned(layer.look, lines.length);
  for (let first = 0; first < lines.length; first += BATCH) {
    pen.beginPath();
    for (const [x1, y1, x2, y2] of lines.slice(first, first + BATCH)) {
      pen.moveTo(x1, y1);
      pen.lineTo(x2, y2);
    }
    paintLine(pen, look);
  }
  return lines.length > 0;
}
