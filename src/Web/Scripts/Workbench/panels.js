// The parts of the page that only tell: the decisions, the user's own plan, the report's words and the warnings.
import { byId, make, table } from 'siting/dom.js';

/** @type {Map<string, string>} */
const shown = new Map();

/**
 * A part whose facts are the same stays, so that its buttons can be clicked while a search runs.
 * @param {string} id
 * @param {unknown} facts
 * @param {() => (Node | string)[]} build
 */
export function fill(id, facts, build) {
  if (shown.get(id) === JSON.stringify(facts)) return;
  shown.set(id, JSON.stringify(facts));
  const parts = build();
  byId(id).replaceChildren(...parts);
  byId(id).hidden = parts.length === 0;
}

/** @type {(text: string, onclick: () => void, ariaLabel?: string) => HTMLElement} */
export const button = (text, onclick, ariaLabel) => make('button', { type: 'button', onclick, ariaLabel: ariaLabel ?? null, title: ariaLabel ?? '' }, text);

/** @param {string[]} lines */
const list = (lines) => make('ul', {}, ...lines.map((line) => make('li', {}, line)));

/**
 * @param {WorkbenchState} state
 * @param {Send} send
 * @param {() => number} solution The one on the map.
 */
export function showDecisions({ tools, decisions }, send, solution) {
  fill('decisions', decisions, () => {
    const rows = tools.flatMap(({ kind, label }) => {
      const made = decisions.flatMap(({ tool, name }, decision) => (tool === kind ? [button(`${name} ×`, () => send({ do: 'withdraw', decision }), `Remove ${name}`)] : []));
      return made.length ? [make('div', { className: 'actions' }, make('b', {}, `${label.replace(/^Pick my/, 'My')}:`), ...made)] : [];
    });
    const hasOwn = decisions.some(({ tool }) => tools.some(({ kind, isOwn }) => isOwn && kind === tool));
    const own = hasOwn ? button('Clear my own plan', () => send({ do: 'adopt', solution: null })) : button('Take this answer as my own plan', () => send({ do: 'adopt', solution: solution() }));
    return [...rows, make('div', { className: 'actions' }, own)];
  });
}

/**
 * @param {WorkbenchState} state
 * @param {boolean} isCurrent Its answer is of the settings on screen.
 */
export function showWords({ answer, own }, isCurrent) {
  const [brief, plan] = isCurrent ? [answer.brief, own] : [[], null];
  fill('brief', brief, () => brief.map(([heading, text]) => make('dl', {}, make('dt', {}, heading), make('dd', {}, text))));
  fill('own', plan, () => (plan ? [make('h2', {}, 'My own plan'), make('p', {}, make('b', {}, plan.verdict)), list(plan.broken), table(plan.figures)] : []));
  if (answer.phase === 'mistake' || !isCurrent) return;
  fill('warnings', answer.warnings, () => (answer.warnings.length ? [make('h2', {}, 'Warnings'), list(answer.warnings)] : []));
}
