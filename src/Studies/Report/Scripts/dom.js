// Users' text is only ever appended as text, and never read as markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[Tag]>>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
  made.append(...children);
  return made;
}

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * A clear sheet, with a pen that works in the page's pixels.
 * @param {number} width
 * @param {number} height
 * @param {number} density Its own pixels to one of the page's.
 */
export function penFor(width, height, density) {
  const pen = /** @type {Pen} */ (new OffscreenCanvas(Math.ceil(width * density), Math.ceil(height * density)).getContext('2d'));
  pen.scale(density, density);
  return pen;
}

/**
 * Moves what a pen has painted onto a canvas of the page. Chromium would print a canvas that was painted on directly a few
 * percent too small, and so beside its labels.
 * @param {Pen} pen
 * @param {HTMLCanvasElement} canvas
 */
export function present(pen, canvas) {
  Object.assign(canvas, { width: pen.canvas.width, height: pen.canvas.height });
  canvas.getContext('bitmaprenderer')?.transferFromImageBitmap(pen.canvas.transferToImageBitmap());
  return canvas;
}

/** @param {string[][]} rows The heading, and then the others. */
export function table([heading, ...rows]) {
  const kinds = heading.map((_, column) => (column === 0 || rows.some((row) => /^\p{L}/u.test(row[column] ?? '')) ? 'words' : ''));
  /** @type {(tag: 'th' | 'td', cells: string[]) => HTMLElement} */
  const line = (tag, cells) => make('tr', {}, ...cells.map((text, column) => make(tag, { className: kinds[column] + (/\S{13}/.test(text) && kinds[column] ? ' long' : '') }, text)));
  return make('table', { className: 'dense short' }, make('thead', {}, line('th', heading)), ...rows.map((row) => line('td', row)));
}
