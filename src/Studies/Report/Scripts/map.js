// One map: shapes on a canvas, and text over it. Both stretch with their holder, so any page takes the map whole.
import { paintEdge, paintHatching, paintShading } from 'siting/cells.js';
import { make, penFor, present, svg } from 'siting/dom.js';
import { furniture } from 'siting/furniture.js';
import { listen } from 'siting/gestures.js';
import { placeLabels, writeLabels } from 'siting/labels.js';
import { legendEntry } from 'siting/legend.js';
import { paintDrawing, paintLinks } from 'siting/marks.js';
import { readOut } from 'siting/readout.js';
import { Background } from 'siting/tiles.js';

/** @typedef {import('siting/switches.js').Switches} Switches */

// In pixels of CSS. A wide map fits A4 and Letter, under the first page's words.
const PAPER = { wide: 680, narrow: 330, tallest: 440, density: 3 };
const TALLEST = 600;

/** @type {Box} */
const BUTTONS = [0, 0, 44, 108];

export class MapView {
  #canvas = make('canvas');
  #text = svg('svg');
  #sheet = make('div', { className: 'sheet' }, this.#canvas, this.#text);
  #tip = make('div', { className: 'tip', role: 'status' });
  #legend = make('div', { className: 'legend' });
  #system = make('p', { className: 'system' });
  #zoom = d3.zoomIdentity;
  #drawnZoom = d3.zoomIdentity;
  #screenWidth = 0;
  #figure;
  #switches;
  #background;
  #gestures;

  /** @type {View | null} */
  #view = null;

  /** @type {Layer[]} Those of a choice, which go over the figure's own. */
  more = [];

  /** @type {(layers: Layer[]) => Layer[]} Has the last word on which of the layers that are on are drawn, and in what order. */
  arrange = (layers) => layers;

  /** @type {(view: View) => void} */
  onDraw = () => {};

  /**
   * @param {Figure} figure
   * @param {Switches} switches
   */
  constructor(figure, switches) {
    this.#figure = figure;
    this.#switches = switches;
    this.isNarrow = figure.isSmall;
    const ariaLabel = `Map: ${figure.title}. The arrow keys move it, plus and minus zoom, and the middle is read out.`;
    this.frame = make('div', { className: 'map', tabIndex: 0, role: 'application', ariaLabel }, make('div', { className: 'clip' }, this.#sheet), this.#tip);
    this.#gestures = listen(this.frame, (zoom, hasEnded) => this.#move(zoom, hasEnded), () => this.#readMiddle());
    this.holder = make('div', { className: 'plate' }, this.frame, this.#gestures.buttons, this.#legend, this.#system);
    let waiting = 0;
    const redraw = () => {
      clearTimeout(waiting);
      waiting = setTimeout(() => this.draw(false), 50);
    };
    this.#background = figure.frame.web && new Background(figure.frame.web, redraw);
    for (const type of ['pointermove', 'click']) this.frame.addEventListener(type, (event) => this.#point(/** @type {PointerEvent} */ (event)));
    for (const type of ['mouseleave', 'blur']) this.frame.addEventListener(type, () => this.#tip.replaceChildren());
    this.frame.addEventListener('keyup', ({ key }) => (key === 'Escape' ? this.#tip.replaceChildren() : key === 'Tab' && this.#readMiddle()));
    this.frame.style.aspectRatio = `${1 / this.#shape(1000, TALLEST)}`;
  }

  get #layers() {
    return this.arrange([...this.#figure.layers, ...this.more].filter((layer) => this.#switches.isOn(layer)));
  }

  /**
   * Takes another figure of the same study, and keeps the zoom.
   * @param {Figure} figure
   * @param {Switches} switches
   */
  swap(figure, switches) {
    [this.#figure, this.#switches] = [figure, switches];
  }

  /** @param {boolean} isOnPaper Then it shows all, whatever the reader has zoomed to. */
  draw(isOnPaper) {
    const width = isOnPaper ? (this.isNarrow ? PAPER.narrow : PAPER.wide) : this.frame.clientWidth;
    if (!width) return;
    const height = Math.round(width * this.#shape(width, isOnPaper ? PAPER.tallest : TALLEST));
    if (!isOnPaper && width !== this.#screenWidth) {
      [this.#screenWidth, this.#zoom] = [width, d3.zoomIdentity];
      this.#gestures.resize(width, height);
    }
    const view = (this.#view = this.#fit(width, height, isOnPaper ? d3.zoomIdentity : this.#zoom));
    const pen = penFor(width, height, isOnPaper ? PAPER.density : Math.min(3, devicePixelRatio));
    const { shown, drawn } = this.#paint(pen, view);
    const fixtures = furniture(this.#figure.frame, drawn.map(({ layer }) => layer), view);
    const labels = placeLabels(drawn, view, [...fixtures.map(({ box }) => box), ...(isOnPaper ? [] : [BUTTONS])]);
    this.#text.setAttribute('viewBox', `0 0 ${width} ${height}`);
    this.#text.replaceChildren(...writeLabels(pen, labels), ...fixtures.map((fixture) => fixture.drawn));
    present(pen, this.#canvas);
    this.frame.style.aspectRatio = `${width} / ${height}`;
    this.#sheet.style.transform = '';
    this.#drawnZoom = this.#zoom;
    this.#legend.replaceChildren(...d3.sort(shown.reverse(), (layer) => layer.kind === 'shading').map(legendEntry));
    this.#system.textContent = this.#footnote();
    this.onDraw(view);
  }

  /**
   * Its height over its width.
   * @param {number} width
   * @param {number} tallest
   */
  #shape(width, tallest) {
    const [west, south, east, north] = this.#figure.view;
    return Math.min(tallest / width, 1.2, Math.max((north - south) / (east - west), width < 500 ? 0.75 : 0.5));
  }

  /**
   * @param {number} width
   * @param {number} height
   * @param {import('d3').ZoomTransform} zoom
   * @returns {View}
   */
  #fit(width, height, zoom) {
    const [west, south, east, north] = this.#figure.view;
    const scale = Math.min(width / (east - west), height / (north - south));
    const [x0, y0] = zoom.apply([(width - scale * (west + east)) / 2, (height + scale * (south + north)) / 2]);
    return { width, height, scale: scale * zoom.k, x0, y0 };
  }

  /**
   * @param {Pen} pen
   * @param {View} view
   */
  #paint(pen, view) {
    const { surface } = this.#figure;
    const hasBackground = this.#switches.hasBackground;
    if (hasBackground) this.#background?.paint(pen, view);
    if (surface) paintEdge(pen, surface, view);
    /** @type {{ layer: Drawing, seen: number[] }[]} */
    const drawn = [];
    const shown = this.#layers.filter((layer) => {
      pen.globalAlpha = hasBackground && 'band' in layer ? 0.55 : 1;
      if (layer.kind === 'links') return paintLinks(pen, layer, view);
      if (layer.kind === 'drawing') {
        const seen = paintDrawing(pen, layer, view);
        drawn.push({ layer, seen });
        return seen.length > 0;
      }
      if (!surface) return false;
      if (layer.kind === 'hatching') return paintHatching(pen, surface, layer, view);
      paintShading(pen, surface, layer, view);
      return true;
    });
    pen.globalAlpha = 1;
    return { shown, drawn };
  }

  #footnote() {
    const { system, credit, web } = this.#figure.frame;
    const background = !this.#switches.hasBackground ? null : this.#background?.hasFailed ? 'The background could not be fetched' : `Background: ${web?.tiles.credit}`;
    return `${[system, credit, background].filter(Boolean).join('. ')}.`;
  }

  /**
   * While it moves, the last picture is stretched, which is quick however much it holds.
   * @param {import('d3').ZoomTransform} zoom
   * @param {boolean} hasEnded
   */
  #move(zoom, hasEnded) {
    const [before, growth] = [this.#drawnZoom, zoom.k / this.#drawnZoom.k];
    if (`${zoom}` === `${before}` && !this.#sheet.style.transform) return;
    this.#zoom = zoom;
    this.#tip.replaceChildren();
    if (hasEnded) this.draw(false);
    else this.#sheet.style.transform = `translate(${zoom.x - growth * before.x}px, ${zoom.y - growth * before.y}px) scale(${growth})`;
  }

  /** @param {PointerEvent} event */
  #point(event) {
    if (event.type === 'pointermove' && (event.buttons || event.pointerType === 'touch')) return;
    this.#read(d3.pointer(event, this.frame));
  }

  #readMiddle() {
    if (this.#view) this.#read([this.#view.width / 2, this.#view.height / 2]);
  }

  /** @param {[number, number]} pixel */
  #read(pixel) {
    if (!this.#view) return;
    const [[x, y], { width, height }, tip] = [pixel, this.#view, this.#tip];
    tip.replaceChildren(...readOut(this.#layers, this.#figure.surface, this.#view, pixel));
    tip.style.left = `${Math.max(0, Math.min(width - tip.offsetWidth, x < width / 2 ? x + 14 : x - 14 - tip.offsetWidth))}px`;
    tip.style.top = `${y < height / 2 ? y + 14 : y - 14 - tip.offsetHeight}px`;
  }
}
