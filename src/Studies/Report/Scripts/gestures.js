// Moving a map. The wheel and one finger scroll the page, so a map takes Ctrl with the wheel, or two fingers.
import { make } from 'siting/dom.js';

const KEY_STEP = 40;

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** @param {MouseEvent | TouchEvent} event */
const isForTheMap = (event) =>
  'touches' in event ? event.touches.length > 1 : event.type === 'wheel' ? event.ctrlKey || event.metaKey : event.button === 0;

/**
 * @param {HTMLElement} element
 * @param {(zoom: import('d3').ZoomTransform, hasEnded: boolean) => void} onMove
 * @param {() => void} onKey Called after a key has moved the map.
 */
export function listen(element, onMove, onKey) {
  const selection = d3.select(element);
  /** @type {import('d3').ZoomBehavior<HTMLElement, unknown>} */
  const zoom = d3.zoom();
  zoom.filter(isForTheMap).touchable(true).duration(0).scaleExtent([1, 4096]);

  // A laptop's pinch comes as small turns of the wheel with Ctrl. A real wheel's click would be a huge zoom at that rate.
  zoom.wheelDelta(({ deltaY, deltaMode }) => Math.max(-0.7, Math.min(0.7, -deltaY * (deltaMode ? 0.2 : 0.02))));
  zoom.on('zoom end', ({ transform, type }) => onMove(transform, type === 'end'));
  selection.call(zoom);

  /** @type {Record<string, () => void>} */
  const actions = {
    '+': () => selection.call(zoom.scaleBy, 2),
    '-': () => selection.call(zoom.scaleBy, 0.5),
    Home: () => selection.call(zoom.transform, d3.zoomIdentity),
  };
  actions['='] = actions['+'];
  for (const [key, [across, down]] of Object.entries(ARROWS)) {
    actions[key] = () => {
      const step = KEY_STEP / d3.zoomTransform(element).k;
      selection.call(zoom.translateBy, across * step, down * step);
    };
  }
  element.addEventListener('keydown', (event) => {
    if (!Object.hasOwn(actions, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key]();
    onKey();
  });

  /** @type {(face: string, name: string, key: string) => HTMLElement} */
  const button = (face, name, key) => make('button', { type: 'button', title: name, ariaLabel: name, onclick: actions[key] }, face);
  return {
    buttons: make('div', { className: 'zoom' }, button('+', 'Zoom in', '+'), button('−', 'Zoom out', '-'), button('⌂', 'Show all', 'Home')),

    /**
     * Keeps the middle of the map over the study.
     * @param {number} width
     * @param {number} height
     */
    resize(width, height) {
      zoom.extent([[0, 0], [width, height]]).translateExtent([[-width / 2, -height / 2], [1.5 * width, 1.5 * height]]);
      selection.property('__zoom', d3.zoomIdentity);
    },
  };
}
