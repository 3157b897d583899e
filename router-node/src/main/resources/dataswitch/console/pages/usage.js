// What each application has used in a month, and its quotas.
/** @import {Quota, Usage, UsageRow, Visit} from '../types.js' */
import { get, messageOf, saveCsv } from '../api.js';
import { button, chip, faint, field, filterForm, h, panel, select, show, table } from '../dom.js';
import { bytes, clock, count, link, subscriberLink } from '../format.js';

/** @typedef {{month: string, by: string, application: string}} Filter */

const PAGE_SIZE = '200';
const TONES = /** @type {const} */ ({ ok: 'good', warning: 'warn', exhausted: 'bad' });

/** @param {Visit} visit */
export function open({ root, me, query }) {
  const [month, application, cursor] = ['month', 'application', 'cursor'].map(name => query.get(name) ?? '');
  const filter = { month, by: query.get('by') ?? 'gateway', application };
  const [rows, quotas] = [h('div'), h('div')];
  const run = async () => {
    try {
      /** @type {Usage} */
      const answer = await get('usage', { ...filter, cursor, limit: PAGE_SIZE });
      const empty =
        filter.by === 'subscriber'
          ? 'No radio, phone or satellite unit is counted.'
          : 'Nothing is counted for this month.';
      show(rows, usageNotes(answer), usageTable(answer.usage, filter.by, empty), nextLink(answer, filter));
      show(quotas, quotaTable(answer.quotas));
    } catch (error) {
      show(rows, h('p', { class: 'bad' }, messageOf(error)));
      show(quotas, faint('Not known.'));
    }
  };
  const save = button('Save as CSV', () => saveCsv('usage', { ...filter, limit: '10000' }));
  root.append(filterPanel(filter, me.application === null, run), panel('Usage', rows, save), panel('Quotas', quotas));
  run();
}

/** @param {Filter} filter @param {boolean} seesAll @param {() => unknown} askAgain */
function filterPanel(filter, seesAll, askAgain) {
  const month = h('input', { name: 'month', value: filter.month, size: '10', placeholder: 'YYYY-MM' });
  const application = h('input', { name: 'application', value: filter.application, placeholder: 'any' });
  const by = select('by', ['gateway', 'day', 'subscriber'], filter.by);
  const addressOf = () =>
    link('usage', { month: month.value.trim(), by: by.value, application: application.value.trim() });
  return filterForm(
    addressOf,
    askAgain,
    field('Month', month),
    field('By', by),
    seesAll && field('Application', application),
    h('button', { class: 'main' }, 'Show'),
  );
}

/** @param {Usage} answer */
export function usageNotes({ month, time_zone, missing_nodes, crashes }) {
  return [
    h('p', { class: 'faint' }, `${month} in ${time_zone}, as of ${clock(new Date().toISOString())}.`),
    ...missing_nodes.map(node =>
      h('p', { class: 'bad' }, `The counts of node ${node} are missing. Do not bill from this.`),
    ),
    ...crashes.map(it =>
      h('p', { class: 'warn' }, `Node ${it.node} has crashed. What it counted after ${clock(it.last_saved)} is lost.`),
    ),
  ];
}

/** @param {UsageRow[]} rows @param {string} by @param {string} empty */
export function usageTable(rows, by, empty) {
  /** @type {[string, (row: UsageRow) => import('../dom.js').Content][]} */
  const first = [];
  if (by === 'day') first.push(['Day', it => it.day]);
  if (by === 'subscriber') {
    first.push([
      'Subscriber',
      ({ subscriber, name, gateway }) => subscriber && subscriberLink({ subscriber, name, gateway }),
    ]);
  }
  return table(
    rows,
    it => JSON.stringify([it.day, it.application, it.gateway, it.direction, it.kind, it.subscriber]),
    [
      ...first,
      ['Application', it => it.application ?? faint('none')],
      ['Gateway', it => it.gateway],
      ['Direction', it => it.direction],
      ['Kind', it => it.kind],
      ['Telegrams', it => count(it.telegrams), 'number'],
      ['Parts', it => count(it.parts), 'number'],
      ['Size', it => bytes(it.bytes), 'number'],
      ['Dropped', it => count(it.dropped), 'number'],
    ],
    empty,
  );
}

/** @param {Usage} answer @param {Filter} filter */
function nextLink({ month, next }, filter) {
  return next && h('p', {}, h('a', { href: link('usage', { ...filter, month, cursor: next }) }, 'Further rows'));
}

/** @param {Quota[]} quotas */
function quotaTable(quotas) {
  return table(
    quotas,
    it => `${it.application} ${it.gateway}`,
    [
      ['Application', it => it.application],
      ['Gateway', it => it.gateway],
      ['Used', it => `${count(it.used)} of ${count(it.limit)} ${it.unit}`, 'number'],
      ['State', it => chip(it.level, TONES[it.level]), 'number'],
    ],
    'None is shown. Quotas apply to the present month only.',
  );
}
