/** @import {Change, Counts, Status, Visit} from '../types.js' */
import { attempt, change, get, repeat } from '../api.js';
import { axis, chart, series } from '../chart.js';
import { button, faint, h, panel, show, table } from '../dom.js';
import { clock, count, link, rate, span } from '../format.js';
import { onStatus, samples } from '../pulse.js';
import { gatewayTable, linkTable, nodeTable } from './parts.js';
import { watchQueues } from './queues.js';

/** @param {Visit} visit */
export function open(visit) {
  const { root, me, signal } = visit;
  const figures = h('div', { class: 'figures' });
  const [flow, delay] = ['Telegrams a second', 'Latency'].map(name =>
    h('div', { class: 'chart', role: 'img', 'aria-label': name }),
  );
  const [ledger, links, nodes, gateways, queues, drops, changes] = Array.from({ length: 7 }, () => h('div'));
  const isAdmin = me.role === 'admin';
  root.append(
    figures,
    h('div', { class: 'columns' }, panel('Telegrams a second', flow), panel('Time in the switch', delay)),
    panel('Ledger', ledger),
    h(
      'div',
      { class: 'columns' },
      h(
        'div',
        { class: 'stack' },
        panel('Links', links),
        panel('Nodes', nodes, isAdmin && button('Reload configuration', reload)),
      ),
      h(
        'div',
        { class: 'stack' },
        panel('Deepest queues', queues),
        panel('Drops by reason', drops),
        isAdmin && panel('Latest changes', changes),
      ),
    ),
    panel('Gateways', gateways),
  );

  const redraw = charts(flow, delay, signal);
  onStatus(signal, status => {
    show(figures, headlines(status));
    redraw();
    show(ledger, equation(status.ledger, me.application === null));
    show(links, linkTable(status, isAdmin));
    show(nodes, nodeTable(status));
    show(gateways, gatewayTable(status, isAdmin));
    show(drops, dropTable(status));
  });
  watchQueues(queues, visit, { limit: '8' });
  if (isAdmin)
    repeat(
      5000,
      signal,
      async () => show(changes, await changeTable()),
      message => show(changes, faint(message)),
    );
}

/** @param {Status} status */
function headlines(status) {
  const now = samples[samples.length - 1];
  const down = status.links.filter(it => it.state !== 'up' || it.paused).length;
  /** @type {[string, string, string?][]} */
  const all = [
    ['received a second', now.received === null ? '–' : rate(now.received)],
    ['delivered a second', now.delivered === null ? '–' : rate(now.delivered)],
    ['dropped a second', now.dropped === null ? '–' : rate(now.dropped), now.dropped ? 'bad' : undefined],
    ['waiting', count(status.ledger.queued)],
    ['99 % leave within', now.p99 === null ? '–' : span(now.p99)],
    ['links in service', `${status.links.length - down} of ${status.links.length}`, down ? 'bad' : undefined],
  ];
  return all.map(([name, value, tone]) =>
    h('div', { class: 'figure' }, h('span', {}, name), h('b', { class: tone }, value)),
  );
}

/** @param {HTMLElement} flow @param {HTMLElement} delay @param {AbortSignal} signal */
function charts(flow, delay, signal) {
  const time = { label: 'at', value: '{HH}:{mm}:{ss}' };
  const timeAxis = axis({ size: 28, space: 80, values: '{HH}:{mm}:{ss}' });
  /** @type {import('../lib/uplot.js').default.Scale} */
  const x = { range: (_, first, last) => [Math.min(first, last - 60), last] };
  const flowPlot = chart(flow, signal, {
    height: 150,
    axes: [timeAxis, axis({ size: 60 })],
    scales: { x, y: { range: (_, __, most) => [0, Math.max(1, most * 1.1)] } },
    series: [
      time,
      series('received', 'accent', rate),
      series('delivered', 'good', rate),
      series('dropped', 'bad', rate),
    ],
  });
  const delayPlot = chart(delay, signal, {
    height: 150,
    scales: { x, y: { distr: 3, range: (_, __, most) => [1e-5, Math.max(0.01, most * 3)] } },
    axes: [
      timeAxis,
      axis({
        size: 68,
        splits: (_, __, ___, most) => [1e-4, 1e-3, 1e-2, 0.1, 1, 10, 100].filter(tick => tick <= most),
        filter: (_, ticks) => ticks,
        values: (_, ticks) => ticks.map(span),
      }),
    ],
    series: [time, series('half within', 'accent', span), series('99 % within', 'other', span)],
  });
  return () => {
    const times = samples.map(it => it.time);
    flowPlot.setData([
      times,
      samples.map(it => it.received),
      samples.map(it => it.delivered),
      samples.map(it => it.dropped),
    ]);
    delayPlot.setData([times, samples.map(it => it.p50), samples.map(it => it.p99)]);
    for (const plot of [flowPlot, delayPlot]) plot.setLegend({ idx: plot.cursor.idx ?? times.length - 1 });
  };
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

async function changeTable() {
  /** @type {{entries: Change[]}} */
  const { entries } = await get('audit', { limit: '5' });
  return table(
    entries,
    it => it.time,
    [
      ['When', it => clock(it.time)],
      ['Who', it => it.who],
      ['What', it => it.action],
      ['Outcome', it => it.outcome],
    ],
    'Nobody has changed anything.',
  );
}

function reload() {
  if (!confirm('Let every node read its configuration file again?')) return;
  attempt(async () => {
    /** @type {{applied: boolean, nodes: {node: string, faults: string[]}[]}} */
    const done = await change('POST', 'reload');
    return done.applied
      ? 'Every node has reloaded.'
      : done.nodes
          .map(it => `${it.node}: ${it.faults.length ? `kept its settings.\n${it.faults.join('\n')}` : 'reloaded.'}`)
          .join('\n');
  });
}
