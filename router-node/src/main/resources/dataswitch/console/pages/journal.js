// "Where did my telegram go?": a search of the journal. The address holds the whole search.
/** @import {Journal, Subscribers, Visit} from '../types.js' */
import { get, messageOf } from '../api.js';
import { faint, field, filterForm, h, panel, select, show } from '../dom.js';
import { clock, count, link } from '../format.js';
import { nextLink } from '../paging.js';
import { entryOf, followTelegram, nothingFound, STATE_NAMES, warningsOf } from './entries.js';

/** @typedef {{search: string, gateway: string, state: string, reason: string, since: string, until: string}} Filter */

const TELEGRAM_ID = /^(?:id\s+)?([0-9A-HJKMNP-TV-Z]{26})$/i;
const PAGE_SIZE = '50';

/** @param {Visit} visit */
export function open({ root, me, query, signal }) {
  const [search, gateway, state, reason, since, until, cursor] = [
    'search',
    'gateway',
    'state',
    'reason',
    'since',
    'until',
    'cursor',
  ].map(name => query.get(name) ?? '');
  const filter = { search, gateway, state, reason, since, until };
  const results = h('div');
  const id = TELEGRAM_ID.exec(search)?.[1];
  if (id) {
    root.append(
      searchPanel(filter, me.reasons, () => {}),
      panel('One telegram', results, faint('live')),
    );
    followTelegram(results, id.toUpperCase(), signal, cursor);
    return;
  }
  // A search can take seconds of the database's time, so it is repeated only on request.
  const run = () => showPage(results, filter, cursor);
  const owner = h('span');
  root.append(
    searchPanel(filter, me.reasons, run),
    panel('Telegrams', results, [
      owner,
      h('a', { href: link('traffic', { subscriber: search, gateway }) }, 'Watch live'),
    ]),
  );
  run();
  if (search) linkToSubscriber(owner, search);
}

/** The search itself reports a failure, so this need not. @param {HTMLElement} element @param {string} address */
async function linkToSubscriber(element, address) {
  /** @type {?Subscribers} */
  const found = await get('subscribers', { subscriber: address, limit: '1' }).catch(() => null);
  if (!found?.total) return;
  const [{ name, subscriber }] = found.subscribers;
  const text = found.total === 1 ? `Page of ${name ?? subscriber}` : `${count(found.total)} subscribers`;
  show(element, h('a', { href: link('subscriber', { address }) }, text));
}

/** @param {Filter} filter @param {string[]} reasons @param {() => unknown} searchAgain */
function searchPanel(filter, reasons, searchAgain) {
  const search = h('input', {
    name: 'search',
    value: filter.search,
    placeholder: '7034, <7034 130>, 7000-7099, a name or @group',
  });
  const gateway = h('input', { name: 'gateway', value: filter.gateway, size: '9', placeholder: 'any' });
  const state = select('state', [['', 'any'], ...STATE_NAMES], filter.state);
  const reason = select('reason', [['', 'any'], ...reasons], filter.reason);
  const [since, until] = [timeInput('since', filter.since), timeInput('until', filter.until)];
  const addressOf = () =>
    link('journal', {
      search: search.value.trim(),
      gateway: gateway.value.trim(),
      state: state.value,
      reason: reason.value,
      since: instantOf(since),
      until: instantOf(until),
    });
  return filterForm(
    addressOf,
    searchAgain,
    field('Subscriber or telegram id', search, true),
    field('Gateway', gateway),
    field('State', state),
    field('Drop reason', reason),
    field('Since', since),
    field('Until', until),
    h('button', { class: 'main' }, 'Search'),
  );
}

/** The field has the browser's zone. The address has UTC, so that a link means the same everywhere. @param {string} name @param {string} instant */
function timeInput(name, instant) {
  const input = h('input', { name, type: 'datetime-local', step: 'any' });
  const time = new Date(instant);
  input.valueAsNumber = time.getTime() - time.getTimezoneOffset() * 60000;
  return input;
}

/** @param {HTMLInputElement} input */
function instantOf(input) {
  return input.value && new Date(input.value).toISOString();
}

/** @param {HTMLElement} results @param {Filter} filter @param {string} cursor */
async function showPage(results, filter, cursor) {
  const { search, ...others } = filter;
  show(results, faint('Searching…'));
  try {
    /** @type {Journal} */
    const answer = await get('journal', { subscriber: search, ...others, cursor, bodies: 'off', limit: PAGE_SIZE });
    show(
      results,
      h(
        'p',
        { class: 'faint' },
        `As of ${clock(new Date().toISOString())}, the newest first. `,
        answer.searched_for.length > 0 && `Searched for ${answer.searched_for.join(', ')}.`,
      ),
      warningsOf(answer),
      answer.entries.map(it => entryOf(it, false)),
      answer.entries.length === 0 && (cursor && !answer.next ? faint('There are no more.') : nothingFound(answer)),
      nextLink('Older telegrams', answer.next),
    );
  } catch (error) {
    show(results, h('p', { class: 'bad' }, messageOf(error)));
  }
}
