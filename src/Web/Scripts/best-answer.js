// The frame that shows a job's answer as it was last saved.
import { byId } from 'siting/dom.js';
import { age } from 'siting/lab-words.js';

// Making a map takes the seed a while, so a running job's is not asked for more often.
const PAUSE = 5000;
const frame = /** @type {HTMLIFrameElement} */ (byId('best-map'));
let shown = { id: '', answer: '', savedAt: '', askedAt: 0 };
let isAsking = false;

/** @param {JobState} job */
const answerOf = (job) => `${job.job.id} ${job.answerHash} ${job.entries?.proved} ${job.isComplete} ${job.hasEnded}`;

/**
 * If it fails, the frame keeps its heading and its age, and the next state tries again.
 * @param {JobState} job
 */
async function fetchMap(job) {
  isAsking = true;
  shown.askedAt = Date.now();
  const reply = await fetch(`jobs/${job.job.id}/map${location.search}`, { signal: AbortSignal.timeout(120000) }).catch(() => null);
  const page = reply?.ok ? await reply.text().catch(() => null) : null;
  isAsking = false;
  if (page === null) return;
  frame.srcdoc = page;
  shown = { id: job.job.id, answer: answerOf(job), savedAt: job.savedAt, askedAt: Date.now() };
  byId('best-name').textContent = `Best${job.isComplete ? '' : ' so far'}: ${job.job.name}`;
}

/**
 * @param {JobState | undefined} job
 * @param {(time: string) => number} since In seconds, by the seed's clock.
 */
export function showAnswer(job, since) {
  byId('best').hidden = !job || !shown.id;
  if (!job) return;
  const isCurrent = answerOf(job) === shown.answer;
  if (isCurrent) shown.savedAt = job.savedAt;
  byId('best-age').textContent = `As saved ${age(since(shown.savedAt))} ago.${isCurrent ? '' : ' A newer answer is on its way.'}`;
  if (!isCurrent && !isAsking && (job.hasEnded || job.job.id !== shown.id || Date.now() - shown.askedAt > PAUSE)) fetchMap(job);
}

addEventListener('message', ({ source, data }) => {
  if (source === frame.contentWindow) frame.style.height = `${Number(data.height)}px`;
});
