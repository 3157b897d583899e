// The tables of the switch's parts: links, nodes and gateways.
/** @import {Member, Paused, Status} from '../types.js' */
import { attempt, change, unreached } from '../api.js';
import { button, chip, faint, h, table } from '../dom.js';
import { bytes, count, link, since } from '../format.js';

/** @param {Status} status @param {boolean} isAdmin */
export function linkTable(status, isAdmin) {
  const troubledFirst = status.links.toSorted(
    (a, b) => Number(a.state === 'up' && !a.paused) - Number(b.state === 'up' && !b.paused),
  );
  return table(
    troubledFirst,
    it => it.name,
    [
      ['Link', it => [it.name, ' ', faint(it.type)]],
      [
        'State',
        it => [
          it.state === 'up' && it.paused ? faint('connected') : chip(it.state, it.state === 'up' ? 'good' : 'bad'),
          ' ',
          pausedChip(it.paused),
          ' ',
          it.cause,
          status.nodes.length > 1 &&
            it.state === 'up' &&
            faint(
              'on ',
              it.nodes
                .filter(on => on.state === 'up')
                .map(on => on.node)
                .join(', '),
            ),
        ],
      ],
      ['Since', it => since(it.since, status.time), 'number'],
      ['', it => isAdmin && pauseButton('link', it.name, it.paused), 'number'],
    ],
    'There are no links.',
  );
}

/** @param {Status} status */
export function nodeTable(status) {
  return table(
    status.nodes,
    it => it.name,
    [
      ['Node', it => [it.name, ' ', faint(it.health?.version)]],
      ['State', it => nodeState(it, status)],
      ['Shards', it => it.health?.shards, 'number'],
      ['Heap', it => it.health && `${bytes(it.health.heap_bytes)} of ${bytes(it.health.heap_limit_bytes)}`, 'number'],
      ['Since', it => it.health && since(it.health.started, status.time), 'number'],
    ],
    '',
  );
}

/** @param {Member} node @param {Status} status */
function nodeState(node, status) {
  if (status.silent_nodes.includes(node.name)) return chip(node.state === 'up' ? 'silent' : node.state, 'bad');
  return [
    chip(node.state, node.state === 'up' ? 'good' : 'warn'),
    ' ',
    node.health?.same_settings === false && chip('other settings', 'warn'),
  ];
}

/** @param {Status} status @param {boolean} isAdmin */
export function gatewayTable(status, isAdmin) {
  return table(
    status.gateways,
    it => String(it.port),
    [
      [
        'Gateway',
        it => [
          h('a', { href: link('traffic', { gateway: String(it.port) }) }, it.port),
          ' ',
          faint(it.service),
          ' ',
          pausedChip(it.paused),
        ],
      ],
      ['Application', it => it.application],
      ['Through', it => it.via.join(', ')],
      ['Subscribers', it => h('a', { href: link('routes', { gateway: String(it.port) }) }, it.subscribers.join(', '))],
      ['Received', it => count(it.ledger.received), 'number'],
      ['Delivered', it => count(it.ledger.delivered), 'number'],
      [
        'Dropped',
        it => h('span', { class: it.ledger.dropped ? 'bad' : undefined }, count(it.ledger.dropped)),
        'number',
      ],
      ['Waiting', it => count(it.ledger.queued), 'number'],
      ['', it => isAdmin && pauseButton('gateway', String(it.port), it.paused), 'number'],
    ],
    'There are no gateways.',
  );
}

/** @param {?Paused} paused */
function pausedChip(paused) {
  return paused && chip(`paused by ${paused.by}`, 'warn');
}

/** @param {'link' | 'gateway'} kind @param {string} name @param {?Paused} paused */
function pauseButton(kind, name, paused) {
  const verb = paused ? 'Resume' : 'Pause';
  return button(
    verb,
    () => {
      if (!paused && !confirm(`Hold back everything that ${kind} ${name} would send? What waits too long expires.`))
        return;
      attempt(async () => {
        const reach = await change('POST', `${kind}s/${encodeURIComponent(name)}/${verb.toLowerCase()}`);
        return [`The ${kind} ${name} ${paused ? 'is no longer paused' : 'is paused'}.`, ...unreached(reach)];
      });
    },
    `${verb} ${kind} ${name}`,
  );
}
