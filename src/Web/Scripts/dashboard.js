// Asks the seed for its state every second. The view token, if any, is passed on from this page's own address.
import { showAnswer } from 'siting/best-answer.js';
import { byId, make } from 'siting/dom.js';
import { age, completeness, count, number, secondsOf, waits } from 'siting/lab-words.js';

/** @type {{ state: LabState, at: number } | null} */
let last = null;

/** @param {(Node | string)[]} cells */
const row = (cells) => make('tr', {}, ...cells.map((cell) => make('td', {}, cell)));

/**
 * Rows that have not changed stay, so that a link can be clicked while the page updates.
 * @param {string} id
 * @param {HTMLElement[]} rows
 */
function fill(id, rows) {
  const holder = byId(id);
  rows.forEach((fresh, at) => {
    if (!holder.children[at]) holder.append(fresh);
    else if (!holder.children[at].isEqualNode(fresh)) holder.children[at].replaceWith(fresh);
  });
  while (holder.children.length > rows.length) holder.lastChild?.remove();
}

/**
 * @param {string} text
 * @param {boolean} isGood
 */
function showHealth(text, isGood) {
  Object.assign(byId('health'), { textContent: text, className: isGood ? 'verdict optimal' : 'verdict' });
}

/**
 * @param {JobState} job
 * @param {(time: string) => number} since
 */
const jobRow = (job, since) =>
  row([
    job.job.name,
    job.job.id,
    job.phase === 'finished' ? job.status.replace('_', ' ') : job.phase,
    job.priority,
    job.hasEnded ? '' : `${Math.round(100 * job.share)}%`,
    number(job.objective),
    number(job.bound),
    job.gap === null ? '-' : `${Math.ceil(job.gap * 1e4) / 100}%`,
    completeness(job),
    age(secondsOf(job.searched)),
    job.hasEnded ? '' : `${age(since(job.savedAt))} ago`,
    job.hasEnded ? make('a', { href: `jobs/${job.job.id}/report${location.search}` }, 'Report') : '',
  ]);

/** @param {NodeState} node */
const nodeRow = (node) =>
  row([node.name, make('progress', { max: node.threads || 1, value: node.busy }), node.away ?? `${node.busy} of ${node.threads}`, number(node.branches), number(node.steals)]);

/**
 * @param {LabState} state
 * @param {number} seconds Since it came.
 */
function show({ cluster: { nodes, jobs }, joins, losses, events, now }, seconds) {
  /** @param {string} time */
  const since = (time) => (Date.parse(now) - Date.parse(time)) / 1000 + seconds;
  const running = jobs.filter((job) => job.phase === 'running');
  const stuck = jobs.find((job) => job.phase === 'waiting');
  const trouble = jobs.find((job) => job.warning && !job.hasEnded)?.warning ?? (stuck ? waits(stuck) : null);
  const threads = count(nodes.reduce((sum, node) => sum + node.busy, 0), 'thread');
  const doing =
    running.length > 1
      ? `${running.length} jobs are running on ${threads}.`
      : running.length
        ? `${running[0].job.name} is running on ${threads}, and was saved ${age(since(running[0].savedAt))} ago.`
        : `No job is running. ${count(nodes.length, 'node')} ready.`;
  showHealth(trouble ?? doing, !trouble);
  fill('jobs', jobs.map((job) => jobRow(job, since)).reverse());
  fill('notes', jobs.flatMap((job) => [job.waitsBecause && waits(job), job.note].filter(Boolean).map((text) => make('p', {}, `Job ${job.job.id}: ${text}`))));
  fill('nodes', nodes.map(nodeRow));
  fill('events', [
    make('p', {}, `${number(joins)} joined and ${number(losses)} lost since the seed started.`),
    ...events.map((event) => make('dl', {}, make('dt', {}, new Date(event.at).toLocaleTimeString()), make('dd', {}, event.text))),
  ]);
  showAnswer(running.find((job) => job.objective !== null) ?? jobs.findLast((job) => job.objective !== null), since);
}

/** @type {string | null} Why the last request failed. */
let fault = null;

// It runs by the clock too, since a seed that hangs gives neither an answer nor an error for a while.
function update() {
  const LATE = 5;
  const seconds = last ? (Date.now() - last.at) / 1000 : 0;
  const lost = fault ?? (seconds > LATE && !document.hidden ? 'The seed does not answer.' : null);
  if (last) show(last.state, seconds);
  document.body.className = lost ? 'lost' : '';
  if (lost) showHealth(last ? `${lost} These figures are ${age(seconds)} old.` : lost, false);
  byId('age').textContent = last ? `Last heard from the seed at ${new Date(last.at).toLocaleTimeString()}.` : '';
}

async function refresh() {
  try {
    const reply = await fetch(`api/state${location.search}`, { signal: AbortSignal.timeout(10000) });
    if (reply.status !== 401) last = { state: await reply.json(), at: Date.now() };
    fault = reply.ok ? null : 'The seed no longer takes this address. Open the one in its dashboard.txt.';
  } catch {
    fault = 'The seed does not answer.';
  }
  update();
  setTimeout(refresh, 1000);
}

setInterval(update, 1000);
refresh();
