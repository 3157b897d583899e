/** @import {Queue, Status, Visit} from '../types.js' */
import { attempt, change, get, repeat } from '../api.js';
import { button, chip, faint, h, show, table } from '../dom.js';
import { address, count, link, span, who } from '../format.js';
import { onStatus } from '../pulse.js';

/** Keeps a table of queues in the element. @param {HTMLElement} element @param {Visit} visit @param {Record<string, string>} query */
export function watchQueues(element, { me, signal }, query) {
  /** @type {?Status} */
  let status = null;
  onStatus(signal, latest => {
    status = latest;
  });
  repeat(
    2000,
    signal,
    async () => {
      /** @type {{queues: Queue[], total: number}} */
      const { queues, total } = await get('queues', query);
      show(
        element,
        table(
          queues,
          it => `${address(it.destination)} ${it.node} ${it.stored}`,
          [
            [
              'For',
              it => h('a', { href: link('traffic', { subscriber: it.destination.subscriber }) }, who(it.destination)),
            ],
            ['Because', it => [status && causeOf(it, status), ' ', it.stored && chip('on disk', 'faint')]],
            ['Waiting', it => count(it.count), 'number'],
            ['Oldest', it => span(it.oldest_s), 'number'],
            [
              '',
              it => me.role === 'admin' && button('Purge', () => purge(it), `Purge ${address(it.destination)}`),
              'number',
            ],
          ],
          'Nothing is waiting.',
        ),
        total > queues.length && faint(`and ${count(total - queues.length)} more queues`),
      );
    },
    message => show(element, faint(message)),
  );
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
  if (
    !confirm(
      `Drop the ${count(waiting)} that wait for ${address(destination)}, from every sender? They cannot be brought back.`,
    )
  )
    return;
  attempt(async () => {
    /** @type {{purged: number}} */
    const { purged } = await change(
      'DELETE',
      `queues/${destination.gateway}/${encodeURIComponent(destination.subscriber)}`,
    );
    return `${count(purged)} dropped.`;
  });
}
