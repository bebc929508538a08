// Draws a report's figures, and keeps them fit for the screen and for paper.
import { Chart } from 'siting/chart.js';
import { unpack } from 'siting/data.js';
import { byId, svg } from 'siting/dom.js';
import { buildFigure } from 'siting/figure.js';

/** @param {PageData['trace']} trace */
function traceChart(trace) {
  /** @type {(column: number) => [number, number][]} */
  const points = (column) => trace.flatMap((row) => (row[column] === null ? [] : [[row[0] ?? 0, row[column]]]));
  const series = [
    { name: 'Best found', colour: '#111111', points: points(1) },
    { name: 'Bound', colour: '#8a949e', points: points(2), isDashed: true },
  ];
  const chart = new Chart(['Seconds', 'Objective'], series);
  chart.decorate = (toPixel) =>
    series.flatMap(({ colour, points }, at) =>
      points.slice(-1).map((point) => svg('circle', { cx: toPixel(...point)[0], cy: toPixel(...point)[1], r: 5 - 2 * at, fill: colour })),
    );
  document.getElementById('trace')?.append(chart.holder);
  return chart;
}

const data = unpack(byId('data').textContent ?? '');
const drawables = [...data.figures.flatMap((figure, at) => buildFigure(byId(`figure-${at}`), figure)), traceChart(data.trace)];

/** @type {Map<Drawable, number>} */
const drawnAt = new Map();
let isPrinting = false;
let next = 0;

// One at a time, the first at once, so that a large report can be read while the rest is drawn.
function drawNext() {
  clearTimeout(next);
  const stale = drawables.find((drawable) => drawable.holder.clientWidth !== (drawnAt.get(drawable) ?? 0));
  document.body.ariaBusy = `${stale !== undefined}`;
  if (!stale || isPrinting) return;
  drawnAt.set(stale, stale.holder.clientWidth);
  stale.draw(false);
  next = setTimeout(drawNext);
}

drawNext();
addEventListener('resize', drawNext);
addEventListener('beforeprint', () => {
  isPrinting = true;
  for (const drawable of drawables) if (!drawable.holder.closest('[hidden]')) drawable.draw(true);
});
addEventListener('afterprint', () => {
  isPrinting = false;
  drawnAt.clear();
  drawNext();
});

// The dashboard's frame cannot measure this page itself.
if (parent !== window) new ResizeObserver(() => parent.postMessage({ height: document.body.offsetHeight }, '*')).observe(document.body);
