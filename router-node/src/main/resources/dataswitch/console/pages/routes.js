/** @import {Route, Visit} from '../types.js' */
import { get, keepShown, saveCsv } from '../api.js';
import { button, chip, faint, field, form, h, note, panel, table } from '../dom.js';
import { count, subscriberLink } from '../format.js';
import { linkWith, Page } from '../paging.js';
import { trialPanel } from './trial.js';

const SHOWN_DESTINATIONS = 10;

/** @param {Visit} visit */
export function open(visit) {
  const { root, query, signal } = visit;
  const filter = { subscriber: query.get('subscriber') ?? '', gateway: query.get('gateway') ?? '' };
  const subscriber = h('input', { name: 'subscriber', value: filter.subscriber, placeholder: 'an address or a name' });
  const gateway = h('input', { name: 'gateway', value: filter.gateway, size: '9', placeholder: 'any' });
  const routes = h('div');
  const search = () => {
    location.hash = linkWith({
      subscriber: subscriber.value.trim(),
      gateway: gateway.value.trim(),
      offset: '',
      admitted: '',
    });
  };
  root.append(
    trialPanel(visit),
    panel(
      'Switch routes',
      [
        form(search, field('Subscriber', subscriber), field('Gateway', gateway), h('button', {}, 'Search')),
        note('faint', 'These are for telegrams without a header. To change them, change the configuration.'),
        routes,
      ],
      button('Save directory as CSV', () => saveCsv('directory', {})),
    ),
  );
  if (filter.gateway) root.append(admittedPanel(visit, filter.gateway));
  const page = new Page(query, 'offset', 100);
  keepShown(routes, 10000, signal, async () => {
    /** @type {{routes: Route[], total: number}} */
    const found = await get('routes', { ...filter, ...page.query });
    return [routeTable(found.routes), page.links(found.total)];
  });
}

/** @param {Visit} visit @param {string} gateway */
function admittedPanel({ query, signal }, gateway) {
  const list = h('div');
  const page = new Page(query, 'admitted', 500);
  keepShown(list, 10000, signal, async () => {
    /** @type {{subscribers: string[], total: number}} */
    const { subscribers, total } = await get(`gateways/${encodeURIComponent(gateway)}/subscribers`, page.query);
    return [h('p', {}, subscribers.join(', ')), page.links(total)];
  });
  return panel(`Subscribers of gateway ${gateway}`, list);
}

/** @param {Route} route */
function destinationsOf({ destinations }) {
  const all = destinations.map(to => h('div', {}, subscriberLink(to)));
  const rest = all.splice(SHOWN_DESTINATIONS);
  return [all, rest.length > 0 && h('details', {}, h('summary', {}, `and ${count(rest.length)} more`), rest)];
}

/** @param {Route[]} routes */
function routeTable(routes) {
  return table(
    routes.map((route, index) => ({ ...route, index })),
    it => String(it.index),
    [
      ['Application', it => it.application],
      ['From', it => [`${it.senders} ${it.gateway} `, it.radio_services.map(service => chip(service, 'faint'))]],
      ['To', destinationsOf],
      ['As', it => (it.tracking ? 'tracking records' : 'it arrived')],
      ['Written at', it => faint(it.origin.replace(/.*[/\\]/, ''))],
    ],
    'No route matches.',
  );
}
