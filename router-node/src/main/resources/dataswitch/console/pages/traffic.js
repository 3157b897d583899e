// Where a telegram went: what is passing now, what waits, and what was dropped.
/** @import {Gap, Step, Subscribers, Visit} from '../types.js' */
import { get, listen, repeat, saveCsv } from '../api.js';
import { button, faint, field, filterForm, h, note, panel, select, show } from '../dom.js';
import { clock, count, link, remember } from '../format.js';
import { Journeys } from './journeys.js';
import { watchQueues } from './queues.js';
import { dropEntry, journeyEntry } from './steps.js';

/** @typedef {{subscriber: string, gateway: string, reason: string}} Filter */

/** @param {Visit} visit */
export function open(visit) {
  const { root, query, signal } = visit;
  const filter = {
    subscriber: query.get('subscriber') ?? '',
    gateway: query.get('gateway') ?? '',
    reason: query.get('reason') ?? '',
  };
  const bodies = select('bodies', ['text', 'hex'], query.get('bodies'));
  bodies.addEventListener('change', () => remember('traffic', { ...filter, bodies: bodies.value }));
  const queues = h('div');
  root.append(
    searchPanel(visit, filter, bodies),
    h(
      'div',
      { class: 'columns' },
      tracePanel(filter, bodies, signal),
      h('div', { class: 'stack' }, panel('Waiting', queues), dropPanel(filter, bodies, signal)),
    ),
  );
  watchQueues(queues, visit, { subscriber: filter.subscriber, gateway: filter.gateway }, 5);
  if (filter.subscriber) warnOfNonsense(root, filter.subscriber, signal);
}

/** Empty lists would look as if the subscriber were quiet. @param {HTMLElement} root @param {string} subscriber @param {AbortSignal} signal */
async function warnOfNonsense(root, subscriber, signal) {
  /** @type {?Subscribers} */
  const found = await get('subscribers', { subscriber, limit: '1' }).catch(() => null);
  if (signal.aborted || found?.understood !== false) return;
  root.firstChild?.after(
    note('bad', `"${subscriber}" is no address or pattern, and no name or @group in the directory.`),
  );
}

/** @param {Visit} visit @param {Filter} filter @param {HTMLSelectElement} bodies */
function searchPanel({ me }, filter, bodies) {
  const subscriber = h('input', {
    name: 'subscriber',
    value: filter.subscriber,
    placeholder: '7034, 7000-7099, a name or @group',
  });
  const gateway = h('input', { name: 'gateway', value: filter.gateway, size: '9', placeholder: 'any' });
  const reason = select('reason', [['', 'any'], ...me.reasons], filter.reason);
  const addressOf = () =>
    link('traffic', {
      subscriber: subscriber.value.trim(),
      gateway: gateway.value.trim(),
      reason: reason.value,
      bodies: bodies.value === 'hex' ? 'hex' : '',
    });
  return filterForm(
    addressOf,
    () => {},
    field('Subscriber', subscriber, true),
    field('Gateway', gateway),
    field('Drop reason', reason),
    me.bodies && field('Bodies as', bodies),
    h('button', { class: 'main' }, 'Search'),
  );
}

/** @param {Filter} filter @param {HTMLSelectElement} bodies @param {AbortSignal} signal */
function tracePanel(filter, bodies, signal) {
  const state = faint();
  const list = h('div', { class: 'list', tabindex: '0' });
  const hold = h('button', { type: 'button', 'aria-pressed': 'false' }, 'Hold');
  hold.onclick = () => {
    hold.ariaPressed = String(hold.ariaPressed !== 'true');
  };
  const journeys = new Journeys();
  const draw = () =>
    show(
      list,
      journeys.shown.map(it => journeyEntry(it, bodies.value === 'hex')),
      journeys.shown.length === 0 &&
        faint('Telegrams that match appear here as they pass. Ask the sender to try again.'),
    );
  bodies.addEventListener('change', draw);
  draw();

  // An entry that the operator is reading stays in its place, and still gets its later steps.
  const isHeld = () => hold.ariaPressed === 'true' || list.querySelector('details[open]') !== null;
  const connection = followTrace(filter, signal, journeys, isHeld);
  const timer = setInterval(() => {
    state.textContent = isHeld() ? `held; ${connection.words}` : connection.words;
    if (journeys.takeChange()) draw();
  }, 300);
  signal.addEventListener('abort', () => clearInterval(timer));
  return panel('Live trace', list, [state, hold]);
}

/** @param {Filter} filter @param {HTMLSelectElement} bodies @param {AbortSignal} signal */
function dropPanel(filter, bodies, signal) {
  const list = h('div', { class: 'list', tabindex: '0' });
  /** @type {Step[]} */
  let drops = [];
  const draw = () =>
    show(
      list,
      drops.map(it => dropEntry(it, bodies.value === 'hex')),
      drops.length === 0 && faint('No recent drop matches.'),
    );
  bodies.addEventListener('change', draw);
  repeat(
    2000,
    signal,
    async () => {
      drops = /** @type {{drops: Step[]}} */ (await get('drops', { ...filter, limit: '50' })).drops;
      draw();
    },
    message => show(list, h('span', { class: 'bad' }, message)),
  );
  const { subscriber: search, ...others } = filter;
  return panel('Recent drops', list, [
    h('a', { href: link('journal', { search, ...others, state: 'dropped' }) }, 'All drops'),
    button('Save as CSV', () => saveCsv('drops', { ...filter, limit: '1000' })),
  ]);
}

/** @param {Filter} filter @param {AbortSignal} signal @param {Journeys} journeys @param {() => boolean} isHeld */
function followTrace(filter, signal, journeys, isHeld) {
  const connection = { words: 'connecting' };
  repeat(
    2000,
    signal,
    async () => {
      await listen('trace', filter, signal, (name, data) => {
        if (name === 'open') connection.words = 'live';
        if (name === 'step') journeys.add(JSON.parse(data), isHeld());
        if (name !== 'gap') return;
        /** @type {Gap} */
        const gap = JSON.parse(data);
        connection.words = `${gap.skipped === null ? 'steps' : count(gap.skipped)} missed at ${clock(new Date().toISOString())}: ${gap.cause}`;
      });
      connection.words = 'connecting';
    },
    message => {
      connection.words = message;
    },
  );
  return connection;
}
