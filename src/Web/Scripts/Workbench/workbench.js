// Puts the workbench's page together. An answer is shown only once it is known to be of the settings on screen.
import { Board } from 'siting/board.js';
import { CandidateTools } from 'siting/candidates.js';
import { Controls } from 'siting/controls.js';
import { byId } from 'siting/dom.js';
import { Link, REPORT, SheetHolder } from 'siting/link.js';
import { button, showDecisions, showWords } from 'siting/panels.js';
import { Pencil } from 'siting/pencil.js';
import { Pins } from 'siting/pins.js';

const link = new Link();
const { send } = link;
const [map, marks] = [new SheetHolder(show), new SheetHolder(show)];
const pins = new Pins(send, show);
const name = /** @type {HTMLInputElement} */ (byId('name'));

/** @type {Controls | undefined} */
let controls;

/** @type {Board | undefined} */
let board;

/** @type {CandidateTools | undefined} */
let candidates;

// The answer whose sheet is on the map. While a search improves, the words wait for their map, or else an outline stands in for it.
/** @type {WorkbenchState | null} */
let drawn = null;

/** @type {WorkbenchState | null} */
let awaited = null;

/**
 * @param {string} text
 * @param {boolean} isRefusal
 */
function notify(text, isRefusal) {
  const notice = byId('notice');
  notice.replaceChildren(text, button('×', () => (notice.hidden = true), 'Close this message'));
  Object.assign(notice, { hidden: !text, className: isRefusal ? 'refused' : '' });
}

/**
 * The latest state whose map is here, if it is of the same search as the one that is given.
 * @param {WorkbenchState} state
 */
function withMap(state) {
  const wanted = state.answer.map ?? (map.data ? null : state.frame.blank);
  if (awaited?.answer.map === map.id) [drawn, awaited] = [awaited, null];
  if (wanted === null || map.has(wanted) || state.answer.outline) drawn = state;
  else if (awaited?.frame.search !== state.frame.search || !map.isFetching(awaited.answer.map)) awaited = state;
  return drawn?.frame.search === state.frame.search ? drawn : null;
}

/**
 * @param {WorkbenchState} state
 * @param {boolean | string} answer As a board takes it.
 */
function showBoard(state, answer) {
  const hasMarks = marks.has(state.frame.marks);
  if (!map.data || !marks.data) return false;
  const [[figure], [first]] = [map.data.figures, marks.data.marks];
  if (!board) {
    board = new Board(byId('board'), figure);
    if (first.kind === 'drawing' && first.features.paths === null && first.features.names.length) candidates = new CandidateTools(byId('tools'), board.map, state.tools, first.features, send);
    else new Pencil(byId('tools'), board.map, state.tools, send);
  }
  if (candidates) candidates.decisions = state.decisions;
  board.show(figure, marks.data.marks, answer);
  board.compare(state.pins);
  return hasMarks;
}

/**
 * @param {StateFrame} frame
 * @param {AnswerState | undefined} answer
 */
function showStatus(frame, answer) {
  /** @type {(id: string, properties: Partial<HTMLButtonElement>) => HTMLElement} */
  const set = (id, properties) => Object.assign(byId(id), properties);
  const phase = answer?.phase ?? 'searching';
  const hasSolution = typeof answer?.objective === 'number';
  set('status', { className: `verdict ${phase}` });
  byId('status').dataset.objective = `${answer?.objective ?? ''}`;
  set('verdict', { textContent: answer?.verdict ?? 'Searching.' });
  set('detail', { textContent: [answer?.detail, answer?.warnings.length ? 'There are warnings at the foot of the page.' : ''].filter(Boolean).join(' ') });
  set('stop', { hidden: !answer || phase !== 'searching' });
  set('again', { hidden: phase !== 'unproved' && phase !== 'mistake' });
  set('lab', { hidden: !frame.hasLab || !answer || (phase === 'searching' ? answer.isInLab : phase !== 'unproved') });
  set('pin', { disabled: !hasSolution || answer.isPinned, textContent: answer?.isPinned ? 'Pinned, below' : 'Pin to compare' });
  set('report', { hidden: !hasSolution });
  set('export', { disabled: !hasSolution });
  set('undo', { disabled: !frame.canUndo });
  set('redo', { disabled: !frame.canRedo });
  set('saved', { textContent: frame.savedAs && !link.isBehind ? `As in ${frame.savedAs}` : 'Not saved' });
}

function show() {
  const { state, isBehind, isLost } = link;
  if (isLost !== document.body.classList.contains('lost')) notify(isLost ? 'Siting does not answer. If it has ended, start siting explore again, and open its new address.' : '', true);
  document.body.classList.toggle('lost', isLost);
  if (!state) return;
  if (!controls) {
    controls = new Controls(byId('controls'), state.controls, send);
    document.title = byId('title').textContent = state.frame.title;
    name.value = state.frame.name;
  }
  const current = isBehind ? null : withMap(state);
  const hasMap = current?.answer.map === map.id;
  const hasMarks = showBoard(state, hasMap || (current?.answer.outline ?? false));
  controls.show(isBehind ? null : state.controls);
  showStatus(state.frame, current?.answer);
  showWords(current ?? state, current !== null);
  Object.assign(byId('mine'), { hidden: !current?.own, textContent: current?.own?.broken.length ? 'My plan breaks rules ↓' : 'My plan ↓' });
  showDecisions(state, send, () => board?.solution ?? 0);
  pins.show(state, !isBehind);
  document.body.ariaBusy = `${current !== state || !hasMarks || state.answer.phase === 'searching' || (state.answer.map !== null && !hasMap)}`;
}

/** @type {Record<string, () => Command>} */
const BUTTONS = {
  undo: () => ({ do: 'undo' }),
  redo: () => ({ do: 'redo' }),
  'start-over': () => ({ do: 'start over' }),
  stop: () => ({ do: 'stop' }),
  again: () => ({ do: 'search', inLab: false }),
  lab: () => ({ do: 'search', inLab: true }),
  pin: () => ({ do: 'pin' }),
  export: () => ({ do: 'export', name: name.value }),
};
for (const [id, command] of Object.entries(BUTTONS)) byId(id).onclick = () => send(command());
byId('files').onsubmit = (event) => {
  event.preventDefault();
  send({ do: 'save', name: name.value });
};
addEventListener('keydown', (event) => {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y') || event.target === name) return;
  event.preventDefault();
  send({ do: key === 'y' || event.shiftKey ? 'redo' : 'undo' });
});
byId('mine').onclick = () => byId('own').scrollIntoView({ block: 'center' });
byId('report').setAttribute('href', REPORT);
Object.assign(link, { onChange: show, onNotice: notify }).listen();
