// The dashboard's figures in words.
import { inWords } from 'siting/data.js';

/** @param {number | null} value */
export const number = (value) => (value === null ? '-' : inWords(value));

/** @type {(amount: number, noun: string) => string} */
export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? '' : 's'}`;

/** @param {number} seconds */
export const age = (seconds) =>
  seconds < 100 ? `${Math.max(0, Math.round(seconds))} s` : seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;

/** @param {string} span As .NET writes one. */
export function secondsOf(span) {
  const [days, hours, minutes, seconds] = (/^(?:(\d+)\.)?(\d+):(\d+):([\d.]+)$/.exec(span) ?? []).slice(1).map((part) => Number(part ?? 0));
  return ((days * 24 + hours) * 60 + minutes) * 60 + seconds;
}

/**
 * The gap speaks of the first entry alone.
 * @param {JobState} job
 */
export function completeness({ isComplete, entries }) {
  if (isComplete || !entries) return isComplete ? 'yes' : 'no';
  return `no: ${number(entries.proved)} of ${number(entries.wanted ?? entries.listed)} proved${entries.wanted === null ? ', more may exist' : ''}`;
}

/** @param {JobState} job */
export const waits = (job) => `${job.job.name} is waiting, since ${job.waitsBecause}`;
