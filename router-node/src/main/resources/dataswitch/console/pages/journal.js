// "Where did my telegram go?": a search of the journal. The address holds the whole search.
/** @import {Journal, Visit} from '../types.js' */
import { get, messageOf } from '../api.js';
import { faint, field, filterForm, h, panel, select, show } from '../dom.js';
import { clock, link } from '../format.js';
import { entryOf, followTelegram, nothingFound, STATE_NAMES, warningsOf } from './entries.js';

/** @typedef {{search: string, gateway: string, state: string, since: string, until: string}} Filter */

const TELEGRAM_ID = /^[0-9A-HJKMNP-TV-Z]{26}$/i;
const PAGE_SIZE = '50';

/** @param {Visit} visit */
export function open({ root, query, signal }) {
  const [search, gateway, state, since, until, cursor] = ['search', 'gateway', 'state', 'since', 'until', 'cursor'].map(
    name => query.get(name) ?? '',
  );
  const filter = { search, gateway, state, since, until };
  const results = h('div');
  if (TELEGRAM_ID.test(search)) {
    root.append(
      searchPanel(filter, () => {}),
      panel('One telegram', results, faint('live')),
    );
    followTelegram(results, search.toUpperCase(), signal);
    return;
  }
  // A search can take seconds of the database's time, so it is repeated only on request.
  const run = () => showPage(results, filter, cursor);
  root.append(
    searchPanel(filter, run),
    panel('Telegrams', results, h('a', { href: link('traffic', { subscriber: search, gateway }) }, 'Watch live')),
  );
  run();
}

/** @param {Filter} filter @param {() => unknown} searchAgain */
function searchPanel(filter, searchAgain) {
  const search = h('input', { name: 'search', value: filter.search, placeholder: '7034, 7000-7099, a name or @group' });
  const gateway = h('input', { name: 'gateway', value: filter.gateway, size: '9', placeholder: 'any' });
  const state = select(
    'state',
    [['', 'any'], ...STATE_NAMES.map(it => /** @type {[string, string]} */ ([it, it]))],
    filter.state,
  );
  const [since, until] = [timeInput('since', filter.since), timeInput('until', filter.until)];
  const addressOf = () =>
    link('journal', {
      search: search.value.trim(),
      gateway: gateway.value.trim(),
      state: state.value,
      since: instantOf(since),
      until: instantOf(until),
    });
  return filterForm(
    addressOf,
    searchAgain,
    field('Subscriber or telegram id', search, true),
    field('Gateway', gateway),
    field('State', state),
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
        answer.searched_for.length > 0 && `Searched for ${answer.searched_for.slice(0, 5).join(', ')}`,
        answer.searched_for.length > 5 && ' and others',
      ),
      warningsOf(answer),
      answer.entries.map(it => entryOf(it, false)),
      answer.entries.length === 0 && (cursor && !answer.next ? faint('There are no more.') : nothingFound(answer)),
      answer.next &&
        h('p', {}, h('a', { href: link('journal', { ...filter, cursor: answer.next }) }, 'Older telegrams')),
    );
  } catch (error) {
    show(results, h('p', { class: 'bad' }, messageOf(error)));
  }
}
