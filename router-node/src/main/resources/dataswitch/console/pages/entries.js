// The journal's answers: what they lack, and each copy with its timeline.
/** @import {Entry, EntryStep, Journal} from '../types.js' */
import { get, keepShown } from '../api.js';
import { chip, faint, h, table } from '../dom.js';
import { bytes, clock, count, link, span, subscriberLink, who } from '../format.js';
import { advice, sameEnds } from './steps.js';

/** Only a receipt is green, because nothing else shows that the telegram arrived. */
const STATES = /** @type {const} */ ({
  waiting: ['warn', 'It has not left the switch.'],
  sent: ['faint', 'It has left the switch, and nothing more is known.'],
  received: ['good', 'The destination has reported receipt.'],
  failed: ['bad', 'The network took it, and later reported failure.'],
  unconfirmed: ['warn', 'A report was asked for, and none came in time.'],
  dropped: ['bad', 'The switch has discarded it.'],
  unknown: ['bad', 'Its node has died, or the journal has lost its last step.'],
});
const LOCATED = /** @type {const} */ (['faint', 'The location server has taken it. It was not sent on.']);
const GAP_CAUSES = { overflow: 'has lost steps', unwritten: 'has not written its steps', crash: 'may have lost steps' };

export const STATE_NAMES = Object.keys(STATES);

/** Keeps one telegram's copies up to date in the element. @param {HTMLElement} element @param {string} id @param {AbortSignal} signal */
export function followTelegram(element, id, signal, cursor = '') {
  keepShown(element, 2000, signal, async () => {
    /** @type {Journal} */
    const answer = await get('journal', { id, cursor, bodies: 'off', limit: '100' });
    return [
      warningsOf(answer),
      answer.entries.map(it => entryOf(it, true)),
      answer.entries.length === 0 && nothingFound(answer),
      answer.next &&
        h(
          'p',
          { class: 'pages' },
          h('a', { href: link('journal', { search: id, cursor: answer.next }) }, 'Further copies'),
        ),
    ];
  });
}

/** @param {Journal} answer */
export function warningsOf({ missing_nodes, silent_nodes, gaps }) {
  return [
    ...missing_nodes.map(node => `The part of node ${node} is missing.`),
    ...silent_nodes.filter(node => !missing_nodes.includes(node)).map(node => `Node ${node} does not answer.`),
    ...gaps.map(it => `Node ${it.node} ${GAP_CAUSES[it.cause]} from ${clock(it.from)} to ${clock(it.to)}.`),
  ].map(text => h('p', { class: 'warn' }, text));
}

/** @param {Journal} answer */
export function nothingFound({ next, kept_since }) {
  return h(
    'p',
    { class: 'faint' },
    next === null ? 'The journal has no such telegram. ' : 'Nothing matches so far, but the search is not finished. ',
    kept_since && `It has nothing from before ${clock(kept_since)}. `,
    'A gateway that has opted out leaves no entries.',
  );
}

/** @param {Entry} entry @param {boolean} unfolded */
export function entryOf(entry, unfolded) {
  const has = (/** @type {string} */ step) => entry.steps.some(it => it.step === step);
  const located = entry.state === 'sent' && has('located') && !has('sent');
  const [tone, meaning] = located ? LOCATED : STATES[entry.state];
  const state = located ? 'located' : entry.state;
  return h(
    'details',
    { class: 'entry', open: unfolded, 'data-key': `${entry.id} ${entry.copy}` },
    h(
      'summary',
      {},
      h(
        'div',
        { class: 'head' },
        faint(clock(entry.time)),
        has('made') && sameEnds(entry) ? faint('the switch') : who(entry.source),
        entry.destination && [faint('→'), who(entry.destination)],
        faint(
          bytes(entry.size),
          entry.parts > 1 && ` in ${count(entry.parts)} parts`,
          entry.link && ` on ${entry.link}`,
        ),
        chip(entry.reason ? `dropped: ${entry.reason}` : state, tone),
      ),
    ),
    h('p', {}, meaning, entry.waiting_for && ` It waits for: ${entry.waiting_for}.`),
    entry.drop && advice(entry.drop),
    timeline(entry),
    h(
      'p',
      { class: 'pages' },
      h('a', { class: 'mono', href: link('journal', { search: entry.id }) }, `id ${entry.id}`),
      entry.source && subscriberLink(entry.source),
      entry.destination && !sameEnds(entry) && subscriberLink(entry.destination),
    ),
  );
}

/** @param {Entry} entry */
function timeline({ time, steps }) {
  const after = (/** @type {EntryStep} */ it) => span(Math.max(0, Date.parse(it.time) - Date.parse(time)) / 1000);
  return table(
    steps.map((step, index) => ({ ...step, index })),
    it => String(it.index),
    [
      ['After', after, 'number'],
      ['Step', it => it.stage ?? it.step],
      ['Node', it => it.node],
      ['Detail', it => [it.member && [who(it.member), ' '], it.detail]],
    ],
    'No step is known.',
  );
}
