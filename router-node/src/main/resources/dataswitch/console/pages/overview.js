/** @import {Change, Counts, Status, Visit} from '../types.js' */
import { get, keepShown } from '../api.js';
import { faint, h, panel, show, table } from '../dom.js';
import { count, link, rate, span } from '../format.js';
import { onStatus, ratesAt } from '../pulse.js';
import { changeTable, reloadButton } from './changes.js';
import { appendHistory } from './history.js';
import { gatewayTable, linkTable, nodeTable } from './parts.js';
import { watchQueues } from './queues.js';

/** @param {Visit} visit */
export function open(visit) {
  const { root, me, signal } = visit;
  const figures = h('div', { class: 'figures' });

  const [ledger, links, nodes, gateways, queues, drops, changes] = Array.from({ length: 7 }, () => h('div'));
  const isAdmin = me.role === 'admin';
  root.append(figures);
  appendHistory(root, signal);
  root.append(
    panel('Ledger', ledger),
    h(
      'div',
      { class: 'columns' },
      h('div', { class: 'stack' }, panel('Links', links), panel('Nodes', nodes, isAdmin && reloadButton())),
      h(
        'div',
        { class: 'stack' },
        panel('Deepest queues', queues),
        panel('Drops by reason', drops),
        isAdmin && panel('Latest changes', changes, h('a', { href: '#configuration' }, 'All changes')),
      ),
    ),
    panel('Gateways', gateways),
  );

  onStatus(signal, status => {
    show(figures, headlines(status));
    show(ledger, equation(status.ledger, me.application === null));
    show(links, linkTable(status, isAdmin));
    show(nodes, nodeTable(status));
    show(gateways, gatewayTable(status, isAdmin));
    show(drops, dropTable(status));
  });
  watchQueues(queues, visit, {}, 8);
  if (!isAdmin) return;
  keepShown(changes, 5000, signal, async () => {
    /** @type {{entries: Change[]}} */
    const { entries } = await get('audit', { limit: '5' });
    return [changeTable(entries)];
  });
}

/** @param {Status} status */
function headlines(status) {
  const now = ratesAt(status);
  const lastBound = Math.max(...status.latency.bounds_s);
  const down = status.links.filter(it => it.state !== 'up' || it.paused).length;
  /** @type {[string, string, string?][]} */
  const all = [
    ['received a second', now.received === null ? '–' : rate(now.received)],
    ['delivered a second', now.delivered === null ? '–' : rate(now.delivered)],
    ['dropped a second', now.dropped === null ? '–' : rate(now.dropped), now.dropped ? 'bad' : undefined],
    ['waiting', count(status.ledger.queued)],
    ['99 % leave within', now.p99 === null ? '–' : now.p99 === Infinity ? `over ${span(lastBound)}` : span(now.p99)],
    ['links in service', `${status.links.length - down} of ${status.links.length}`, down ? 'bad' : undefined],
  ];
  return all.map(([name, value, tone]) =>
    h('div', { class: 'figure' }, h('span', {}, name), h('b', { class: tone }, value)),
  );
}

/** @param {Counts} ledger @param {boolean} whole one application's need not balance, since telegrams cross to others */
function equation(ledger, whole) {
  const term = (/** @type {string} */ name, /** @type {number} */ value) =>
    h('span', {}, h('b', {}, count(value)), ' ', faint(name));
  const rest = ledger.received + ledger.copied - ledger.delivered - ledger.dropped - ledger.queued - ledger.handed_on;
  return h(
    'div',
    { class: 'equation' },
    term('received', ledger.received),
    '+',
    term('copied', ledger.copied),
    '=',
    term('delivered', ledger.delivered),
    '+',
    term('dropped', ledger.dropped),
    '+',
    term(ledger.stored ? `queued, ${count(ledger.stored)} of them on disk` : 'queued', ledger.queued),
    ledger.handed_on !== 0 && [
      ledger.handed_on > 0 ? '+' : '−',
      term('between nodes, or of nodes that have stopped', Math.abs(ledger.handed_on)),
    ],
    rest !== 0 && [
      rest > 0 ? '+' : '−',
      term(whole ? 'on the move while they were counted' : 'to or from other applications', Math.abs(rest)),
    ],
  );
}

/** @param {Status} status */
function dropTable(status) {
  return table(
    status.drops,
    it => it.reason,
    [
      ['Reason', it => h('a', { href: link('traffic', { reason: it.reason }), class: 'chip bad' }, it.reason)],
      ['Count', it => count(it.count), 'number'],
      ['Usual cause', it => it.cause],
    ],
    'Nothing has been dropped.',
  );
}
