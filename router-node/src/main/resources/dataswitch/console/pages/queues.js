// What waits, by destination: the deepest queues in a panel, or all of them on a page.
/** @import {Queue, Status, Visit} from '../types.js' */
import { attempt, change, get, keepShown, unreached } from '../api.js';
import { button, chip, faint, h, note, panel, table } from '../dom.js';
import { address, count, link, span, subscriberLink } from '../format.js';
import { nextLink } from '../paging.js';
import { latestStatus } from '../pulse.js';

/** @typedef {{subscriber?: string, gateway?: string}} Filter */
/** @typedef {{queues: Queue[], total: number, next: ?string, silent_nodes: string[]}} Queues */

/** @param {Visit} visit */
export function open({ root, me, query, signal }) {
  const [subscriber, gateway, cursor] = ['subscriber', 'gateway', 'cursor'].map(name => query.get(name) ?? '');
  const filter = { subscriber, gateway };
  const list = h('div');
  root.append(panel('Queues', list));
  keepShown(list, 2000, signal, async () => {
    /** @type {Queues} */
    const answer = await get('queues', { ...filter, order: 'address', cursor, limit: '100' });
    return [
      note('faint', `${count(answer.total)} in all, by gateway and subscriber.`),
      cursor && answer.queues.length === 0
        ? faint('There are no more.')
        : queueTable(answer, me.role === 'admin', filter),
      nextLink('Further queues', answer.next),
    ];
  });
}

/** Keeps the deepest queues in the element. @param {HTMLElement} element @param {Visit} visit @param {Filter} filter @param {number} limit */
export function watchQueues(element, { me, signal }, filter, limit) {
  keepShown(element, 2000, signal, async () => {
    /** @type {Queues} */
    const answer = await get('queues', { ...filter, limit: String(limit) });
    return [
      queueTable(answer, me.role === 'admin', filter),
      answer.total > limit &&
        h(
          'p',
          { class: 'pages' },
          h('a', { href: link('queues', { ...filter }) }, `All ${count(answer.total)} queues`),
        ),
    ];
  });
}

/** @param {Queues} answer @param {boolean} isAdmin @param {Filter} filter */
function queueTable({ queues, silent_nodes: silent }, isAdmin, { subscriber = '', gateway = '' }) {
  const status = latestStatus();
  const isSearch = subscriber !== '' || gateway !== '';
  return [
    table(
      queues,
      it => `${address(it.destination)} ${it.node} ${it.stored}`,
      [
        ['For', it => subscriberLink(it.destination)],
        ['Because', it => [status && causeOf(it, status), ' ', it.stored && chip('on disk', 'faint')]],
        ['Waiting', it => count(it.count), 'number'],
        ['Oldest', it => span(it.oldest_s), 'number'],
        ['', it => isAdmin && button('Purge', () => purge(it), `Purge ${address(it.destination)}`), 'number'],
      ],
      isSearch ? 'No queue has this destination.' : 'No queue holds a telegram.',
    ),
    silent.length > 0 && note('warn', `The queues on ${silent.join(', ')} are not known.`),
    // A queue is listed by its destination, and may be another application's.
    isSearch &&
      note(
        'faint',
        'A telegram from here may wait elsewhere. ',
        h('a', { href: link('journal', { search: subscriber, gateway, state: 'waiting' }) }, 'The journal lists each'),
        '.',
      ),
  ];
}

/** @param {Queue} queue @param {Status} status */
function causeOf(queue, status) {
  const port = queue.destination.gateway ?? -1;
  if (status.gateways.some(it => it.port === port && it.paused)) return chip('gateway paused', 'warn');
  const links = status.links.filter(it => it.gateways.includes(port));
  if (links.length === 0) return faint('the destination is slow or away');
  if (links.some(it => it.state === 'up' && !it.paused)) return faint('its turn has not come');
  return links.map(it => (it.state === 'up' ? chip(`${it.name} paused`, 'warn') : chip(`${it.name} down`, 'bad')));
}

/** @param {Queue} queue */
function purge({ destination, count: waiting }) {
  const question = `Drop the ${count(waiting)} that wait for ${address(destination)}, from every sender?`;
  // A destination has a row for each node, and one more for what is on disk.
  const others = 'All else that waits for it goes too, on every node and on disk.';
  if (!confirm(`${question} ${others} They cannot be brought back.`)) return;
  attempt(async () => {
    /** @type {{purged: number, silent_nodes: string[]}} */
    const done = await change('DELETE', `queues/${destination.gateway}/${encodeURIComponent(destination.subscriber)}`);
    return [`${count(done.purged)} dropped.`, ...unreached(done)];
  });
}
