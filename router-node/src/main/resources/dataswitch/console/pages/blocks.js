// Blocked subscribers: the list, and the form that blocks one.
/** @import {Block, Me, Subscriber} from '../types.js' */
import { attempt, change, unreached } from '../api.js';
import { button, faint, field, form, h, table } from '../dom.js';
import { clock, link } from '../format.js';

/** @param {Block[]} blocks @param {Me} me @param {string} empty */
export function blockTable(blocks, me, empty) {
  const mayLift = (/** @type {Block} */ it) =>
    me.role === 'admin' || (me.role === 'operator' && it.application !== null);
  return table(
    blocks,
    it => `${it.service} ${it.subscriber} ${it.application}`,
    [
      [
        'Blocked',
        ({ subscriber, service }) => [
          h('a', { href: link('subscriber', { address: subscriber, service }) }, subscriber),
          ' ',
          faint(service),
        ],
      ],
      ['At', it => it.application ?? 'every application'],
      ['Reason', it => h('bdi', {}, it.reason)],
      ['By', it => [it.by, ' ', faint(clock(it.since))]],
      ['Until', it => (it.until ? clock(it.until) : 'it is lifted')],
      ['', it => mayLift(it) && button('Unblock', () => unblock(it), `Unblock ${it.subscriber}`), 'number'],
    ],
    empty,
  );
}

/** @param {Block} block */
function unblock({ service, subscriber }) {
  if (!confirm(`Let ${subscriber} send and receive again?`)) return;
  attempt(async () => {
    /** @type {{remaining: Block[], silent_nodes: string[], unsaved_nodes: string[]}} */
    const done = await change('DELETE', `blocks/${service}/${encodeURIComponent(subscriber)}`);
    const remaining = done.remaining.map(it => `But the block by ${it.by} stays. Only an admin can lift it.`);
    return [`The block of ${subscriber} is lifted.`, ...remaining, ...unreached(done)];
  });
}

/** @param {Subscriber} target */
export function blockForm({ service, subscriber }) {
  const reason = h('input', { name: 'reason', required: true, placeholder: 'stolen' });
  const until = h('input', { name: 'until', type: 'datetime-local' });
  const block = async () => {
    const end = until.value ? new Date(until.value).toISOString() : null;
    const reach = await change('POST', 'blocks', { service, subscriber, reason: reason.value, until: end });
    reason.form?.reset();
    return [`${subscriber} is blocked.`, ...unreached(reach)];
  };
  return form(
    () => confirm(`Drop every telegram from and to ${subscriber}, also those that wait?`) && attempt(block),
    field('Reason', reason, true),
    field('Until (optional)', until),
    h('button', { name: 'block' }, 'Block'),
  );
}
