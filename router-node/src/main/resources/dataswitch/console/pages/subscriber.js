// All about one subscriber: its traffic, position, emergencies, usage and block.
/** @import {Block, Emergencies, Journal, LastPosition, Subscriber, Subscribers, Usage, Visit} from '../types.js' */
import { get, keepShown, messageOf, Refused } from '../api.js';
import { button, chip, faint, h, note, panel, show, table } from '../dom.js';
import { age, clock, link, who } from '../format.js';
import { Page } from '../paging.js';
import { latestStatus } from '../pulse.js';
import { blockForm, blockTable } from './blocks.js';
import { emergencyList } from './emergencies.js';
import { entryOf, nothingFound, warningsOf } from './entries.js';
import { watchQueues } from './queues.js';
import { usageNotes, usageTable } from './usage.js';

const OLD_FIX_MS = 10 * 60000;

/** @param {Visit} visit */
export async function open(visit) {
  const { root, query, signal } = visit;
  const text = query.get('address') ?? '';
  const page = new Page(query, 'offset', 100);
  try {
    /** @type {Subscribers} */
    const found = await get('subscribers', { subscriber: text, ...page.query });
    if (signal.aborted) return;
    const matches = found.subscribers.filter(it => it.service === (query.get('service') ?? it.service));
    const distinct = new Set(matches.map(it => `${it.service} ${it.subscriber}`));
    if (distinct.size === 1 && found.total <= page.size) showSubscriber(visit, matches);
    else root.append(panel('Subscribers', [choiceOf(matches, text, found.understood), page.links(found.total)]));
  } catch (error) {
    if (!signal.aborted) root.append(note('bad', messageOf(error)));
  }
}

/** @param {Subscriber[]} matches @param {string} text @param {boolean} understood */
function choiceOf(matches, text, understood) {
  if (!understood) return note('bad', `"${text}" is no address, and no name or @group in the directory.`);
  if (matches.length === 0) {
    return h(
      'p',
      {},
      `"${text}" is not one subscriber that a gateway admits. `,
      h('a', { href: link('journal', { search: text }) }, 'Search the journal for it'),
      '.',
    );
  }
  return table(
    matches,
    it => `${it.service} ${it.subscriber} ${it.application}`,
    [
      [
        'Subscriber',
        ({ subscriber, service, name }) =>
          h(
            'a',
            { href: link('subscriber', { address: subscriber, service }) },
            who({ subscriber, name, gateway: null }),
          ),
      ],
      ['Service', it => it.service],
      ['Application', it => it.application],
    ],
    '',
  );
}

/** @param {Visit} visit @param {Subscriber[]} matches the same subscriber, as each application knows it */
function showSubscriber(visit, matches) {
  const { root, me, signal } = visit;
  const { subscriber, service } = matches[0];
  const [traffic, queues, emergencies, position, usage, blocks] = Array.from({ length: 6 }, () => h('div'));
  const search = () => showTraffic(traffic, subscriber);
  root.append(
    about(matches),
    h(
      'div',
      { class: 'columns' },
      h(
        'div',
        { class: 'stack' },
        panel('Position', position),
        panel('Emergencies', emergencies),
        panel('Waiting', queues),
        panel('Usage', usage),
        panel('Block', [blocks, me.role !== 'viewer' && blockForm(matches[0])]),
      ),
      panel('Latest telegrams', traffic, [
        h('a', { href: link('journal', { search: subscriber }) }, 'All'),
        h('a', { href: link('traffic', { subscriber }) }, 'Watch live'),
        button('Renew', search),
      ]),
    ),
  );
  search();
  watchQueues(queues, visit, { subscriber }, 5);
  keepShown(position, 5000, signal, () => Promise.all(matches.map(it => positionOf(it, matches.length > 1))));
  keepShown(emergencies, 2000, signal, async () => {
    /** @type {Emergencies} */
    const answer = await get('emergencies', { subscriber, state: 'all', limit: '5' });
    return [
      emergencyList(answer, 'None is on record.'),
      answer.next && h('a', { href: link('emergencies', { subscriber }) }, 'Earlier ones'),
    ];
  });
  keepShown(usage, 30000, signal, async () => {
    /** @type {Usage} */
    const answer = await get('usage', { by: 'subscriber', subscriber });
    const empty = 'Nothing is counted. Only radios, phones and satellite units are counted one by one.';
    return [usageNotes(answer), usageTable(answer.usage, 'gateway', empty)];
  });
  keepShown(blocks, 2000, signal, async () => {
    const all = /** @type {{blocks: Block[]}} */ (await get('blocks')).blocks;
    // A block of an IP address holds for UDP and TCP alike.
    const family = (/** @type {string} */ name) => (name === 'tcp' ? 'udp' : name);
    const own = all.filter(it => it.subscriber === subscriber && family(it.service) === family(service));
    return [blockTable(own, me, 'It is not blocked.')];
  });
}

/** @param {Subscriber[]} matches */
function about(matches) {
  const { subscriber, service } = matches[0];
  return panel(
    `${service} ${subscriber}`,
    matches.map(it =>
      h(
        'p',
        {},
        it.name && [h('b', {}, h('bdi', {}, it.name)), ' '],
        faint(`${it.application}, at gateway ${it.gateways.join(', ')} `),
        it.groups.map(group =>
          h('a', { href: link('subscriber', { address: `@${group}` }), class: 'chip' }, `@${group}`),
        ),
      ),
    ),
  );
}

/** A search can take seconds of the database's time, so it is repeated only on request. @param {HTMLElement} element @param {string} subscriber */
async function showTraffic(element, subscriber) {
  try {
    /** @type {Journal} */
    const answer = await get('journal', { subscriber, bodies: 'off', limit: '20' });
    show(
      element,
      note('faint', `As of ${clock(new Date().toISOString())}, the newest first.`),
      warningsOf(answer),
      answer.entries.map(it => entryOf(it, false)),
      answer.entries.length === 0 && nothingFound(answer),
    );
  } catch (error) {
    show(element, note('bad', messageOf(error)));
  }
}

/** @param {Subscriber} match @param {boolean} withApplication */
async function positionOf({ application, subscriber }, withApplication) {
  const lead = withApplication && `${application}: `;
  /** @type {?LastPosition} */
  const last = await get(`radios/${encodeURIComponent(application)}/${encodeURIComponent(subscriber)}`).catch(error => {
    if (error instanceof Refused && error.status === 404) return null;
    throw error;
  });
  const now = latestStatus()?.time ?? new Date().toISOString();
  if (!last) return note('faint', lead, 'No position is on record.');
  if (last.latitude === null)
    return note('warn', lead, `It was heard ${age(last.heard, now)} ago, but has sent no fix.`);
  const isOld = Date.parse(now) - Date.parse(last.time) > OLD_FIX_MS;
  return h(
    'p',
    {},
    lead,
    h('a', { href: link('map', { radio: subscriber, application }) }, `${last.latitude}, ${last.longitude}`),
    ' ',
    chip(`${last.coarse ? 'located by the network' : 'a fix of'} ${age(last.time, now)} ago`, isOld ? 'warn' : 'faint'),
    ' ',
    [
      last.radius_m !== null && `within ${last.radius_m} m`,
      last.speed_kmh !== null && `${last.speed_kmh} km/h`,
      last.geofences.length > 0 && `then in ${last.geofences.join(', ')}`,
      last.cell && `cell ${last.cell}`,
    ]
      .filter(Boolean)
      .join(', '),
  );
}
