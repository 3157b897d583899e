// How a telegram's steps and the drops are shown.
/** @import {Drop, Entry, Step} from '../types.js' */
/** @import {Journey} from './journeys.js' */
import { chip, faint, h } from '../dom.js';
import { address, bytes, clock, count, link, who } from '../format.js';

const SHOWN_DESTINATIONS = 3;
/** The result shown for a copy is its step that comes last in this list. */
const PROGRESS = [
  'arrived',
  'routed',
  'made',
  'stored',
  'queued',
  'postponed',
  'taken',
  'located',
  'delivered',
  'transmitted',
  'kept',
  'forwarded',
  'unconfirmed',
  'received',
  'consumed',
  'answered',
  'failed',
  'dropped',
];

/** @param {Journey} journey @param {boolean} asHex */
export function journeyEntry({ key, steps }, asHex) {
  const first = steps[0];
  const copies = [
    ...Map.groupBy(
      steps.filter(it => it.step !== 'arrived'),
      it => (it.destination ? address(it.destination) : ''),
    ).values(),
  ];
  const destinations = copies.map(copy => copy[0].destination).filter(it => it !== null);
  const results = new Map((copies.length ? copies : [steps]).map(resultOf).map(result => [result.textContent, result]));
  const drops = new Map(steps.flatMap(it => (it.drop ? [[it.drop.cause, it.drop]] : [])));
  return h(
    'details',
    { class: 'entry', 'data-key': key },
    h(
      'summary',
      {},
      h(
        'span',
        { class: 'head' },
        faint(clock(first.time)),
        first.step === 'made' && sameEnds(first) ? faint('the switch') : who(first.source),
        destinations.length > 0 && faint('→'),
        destinations
          .slice(0, SHOWN_DESTINATIONS)
          .flatMap((endpoint, index) => [index > 0 && faint('+'), who(endpoint)]),
        destinations.length > SHOWN_DESTINATIONS && faint(`and ${destinations.length - SHOWN_DESTINATIONS} more`),
        h('span', {}, [...results.values()]),
      ),
      bodyOf((!asHex && steps.find(isText)) || first, asHex),
    ),
    h(
      'table',
      {},
      h(
        'tbody',
        {},
        steps.map(it =>
          h(
            'tr',
            {},
            h(
              'td',
              { class: 'number faint' },
              `+${count(Math.max(0, Date.parse(it.time) - Date.parse(first.time)))} ms`,
            ),
            h('td', {}, it.stage ?? it.step),
            h(
              'td',
              {},
              faint(it.step === 'arrived' || !it.destination ? `gateway ${it.gateway}` : address(it.destination)),
            ),
            h('td', {}, it.detail, it.node !== 'local' && faint(` on ${it.node}`)),
          ),
        ),
      ),
    ),
    [...drops.values()].map(advice),
    idOf(first),
  );
}

/** A location report is binary, and the tracking record that is made of it says more. @param {Step} step */
function isText({ body }) {
  return body !== null && !body.text.includes('\\x');
}

/** A command to a radio has the radio's own address as its source. @param {Step | Entry} ends */
export function sameEnds({ source, destination }) {
  return source !== null && destination !== null && address(source) === address(destination);
}

/** @param {Step[]} steps of one copy */
function resultOf(steps) {
  const nameOf = (/** @type {Step} */ step) => (step.stage === 'stored' ? 'kept' : (step.stage ?? step.step));
  const last = steps.reduce((best, step) =>
    PROGRESS.indexOf(nameOf(step)) >= PROGRESS.indexOf(nameOf(best)) ? step : best,
  );
  const result = nameOf(last);
  if (result === 'dropped' || result === 'failed') return chip(last.drop?.reason ?? result, 'bad');
  // As in the journal, only a receipt is green.
  if (['received', 'consumed', 'answered'].includes(result)) return chip(result, 'good');
  if (result === 'delivered') return chip('sent', 'faint');
  return chip(result, ['located', 'taken', 'transmitted', 'forwarded'].includes(result) ? 'faint' : 'warn');
}

/** @param {Step} step @param {boolean} asHex */
export function dropEntry(step, asHex) {
  return h(
    'div',
    { class: 'entry', 'data-key': `${step.node} ${step.time}` },
    h(
      'div',
      { class: 'head' },
      faint(clock(step.time)),
      who(step.source),
      step.destination && [faint('→'), who(step.destination)],
      faint(`at ${step.gateway}`, step.earlier > 0 && `, and ${count(step.earlier)} more before`),
      chip(step.detail, 'bad'),
    ),
    bodyOf(step, asHex),
    step.drop && advice(step.drop),
    idOf(step),
  );
}

/** @param {Step} step */
function idOf({ id }) {
  return id && h('p', { class: 'mono' }, h('a', { href: link('journal', { search: id }) }, `id ${id}`));
}

/** @param {Drop} drop */
export function advice({ cause, cure }) {
  return h('p', {}, `${cause[0].toUpperCase()}${cause.slice(1)}. `, h('b', {}, cure));
}

/** @param {Step} step @param {boolean} asHex */
function bodyOf({ body, size }, asHex) {
  if (size === null) return null;
  if (!body) return h('span', { class: 'body' }, bytes(size));
  return h(
    'code',
    { class: 'body' },
    asHex ? body.hex.replace(/../g, '$& ') : body.text,
    size > body.hex.length / 2 && ` … (${bytes(size)})`,
  );
}
