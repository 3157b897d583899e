/** @import {Route, Visit} from '../types.js' */
import { change, get, messageOf, repeat, saveCsv } from '../api.js';
import { button, chip, faint, field, form, h, panel, show, table } from '../dom.js';
import { count, link, who } from '../format.js';
import { onStatus } from '../pulse.js';
import { followTelegram } from './entries.js';

const SHOWN_DESTINATIONS = 10;

/** @param {Visit} visit */
export function open(visit) {
  const { root, query, signal } = visit;
  const filter = { subscriber: query.get('subscriber') ?? '', gateway: query.get('gateway') ?? '' };
  const subscriber = h('input', { value: filter.subscriber, placeholder: 'any' });
  const gateway = h('input', { value: filter.gateway, size: '9', placeholder: 'any' });
  const routes = h('div');
  root.append(
    trialPanel(visit),
    panel(
      'Switch routes',
      [
        form(
          () => {
            location.hash = link('routes', { subscriber: subscriber.value.trim(), gateway: gateway.value.trim() });
          },
          field('Subscriber', subscriber),
          field('Gateway', gateway),
          h('button', {}, 'Search'),
        ),
        h(
          'p',
          { class: 'faint' },
          'These are for telegrams without a header. To change them, edit the configuration file and reload.',
        ),
        routes,
      ],
      button('Save directory as CSV', () => saveCsv('directory', {})),
    ),
  );
  repeat(
    10000,
    signal,
    async () => show(routes, routeTable(await get('routes', { ...filter, limit: '200' }))),
    message => show(routes, h('span', { class: 'bad' }, message)),
  );
}

/** @param {{routes: Route[], total: number}} found */
function routeTable({ routes, total }) {
  return [
    table(
      routes.map((route, index) => ({ ...route, index })),
      it => String(it.index),
      [
        ['Application', it => it.application],
        ['From', it => [`${it.senders} ${it.gateway} `, it.radio_services.map(service => chip(service, 'faint'))]],
        [
          'To',
          it => [
            it.destinations.slice(0, SHOWN_DESTINATIONS).map(to => h('div', {}, who(to))),
            it.destinations.length > SHOWN_DESTINATIONS &&
              faint(`and ${count(it.destinations.length - SHOWN_DESTINATIONS)} more`),
          ],
        ],
        ['As', it => (it.tracking ? 'tracking records' : 'it arrived')],
        ['Written at', it => faint(it.origin.replace(/.*[/\\]/, ''))],
      ],
      'No route matches.',
    ),
    total > routes.length && faint(`and ${count(total - routes.length)} more; narrow the search`),
  ];
}

/** @param {Visit} visit */
function trialPanel({ me, signal }) {
  const sender = h('input', { name: 'sender', required: true, placeholder: '7034 or 192.0.2.7' });
  const gateway = h('select', { name: 'gateway', required: true });
  const text = h('input', { name: 'text', class: 'mono', placeholder: '<7034 130>Where are you?' });
  const hex = h('input', { name: 'hex', class: 'mono', size: '12', placeholder: '0A1F' });
  const answer = h('div', { role: 'status' });
  onStatus(signal, status =>
    show(
      gateway,
      status.gateways.map(it =>
        h(
          'option',
          { value: String(it.port), 'data-key': String(it.port) },
          `${it.port} (${it.service}, ${it.application})`,
        ),
      ),
    ),
  );

  let following = new AbortController();
  const submit = async (/** @type {SubmitEvent} */ event) => {
    const sending = event.submitter?.getAttribute('name') === 'send';
    const from = `${sender.value.trim()} ${gateway.value}`;
    if (sending && !confirm(`Really send it, as if it came from ${from}?`)) return;
    following.abort();
    following = new AbortController();
    try {
      /** @type {{id?: string, lines: string[], all_delivered: boolean}} */
      const told = await change('POST', sending ? 'send' : 'explain', { from, text: text.value, hex: hex.value });
      if (told.id) {
        const copies = h('div');
        answer.replaceChildren(h('p', {}, 'The switch has taken the telegram ', h('code', {}, told.id), '.'), copies);
        followTelegram(copies, told.id, AbortSignal.any([signal, following.signal]));
      } else {
        const verdict = told.all_delivered
          ? chip('would be delivered', 'good')
          : chip('would not be delivered in full', 'bad');
        answer.replaceChildren(h('p', {}, verdict), h('pre', {}, told.lines.join('\n')));
      }
    } catch (error) {
      answer.replaceChildren(h('p', { class: 'bad' }, messageOf(error)));
    }
  };
  return panel('Where would this go?', [
    form(
      submit,
      field('Sender', sender),
      field('Arriving at gateway', gateway),
      field('Telegram', text, true),
      field('And then, in hex', hex),
      h('button', { class: 'main', name: 'explain' }, 'Explain'),
      me.role === 'admin' && h('button', { name: 'send' }, 'Send'),
    ),
    answer,
  ]);
}
