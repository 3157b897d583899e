// The cells: where each stands on the ALOHA curve, and who asked for and was granted what, and the quality.
/** @import {Cell, Curve, Grant, Share, Timeliness, Visit} from '../types.js' */
import { get, repeat } from '../api.js';
import { chip, faint, h, note, panel, show, table } from '../dom.js';
import { count, link, subscriberLink } from '../format.js';
import { Page } from '../paging.js';
import { alohaChart, loadOf, TONES } from './aloha.js';

/** The worst first. */
const CONDITIONS = {
  overloaded: 'is overloaded. Reports are being lost, and an emergency can be lost with them.',
  full: 'is full. Any more traffic would overload it, so those who ask for more reports do not get them.',
  safe: 'is safe. Its load is within what its control channel can carry.',
  idle: 'is idle. No reports are asked for, and none are heard.',
};

/** @param {?number} value */
const figure = value => (value === null ? '–' : value.toFixed(2));
/** @param {number} seconds */
const interval = seconds => (seconds === 0 ? 'never' : `${count(seconds)} s`);
/** @param {?number} [value] */
const metres = value => (typeof value === 'number' ? `${count(Math.round(value))} m` : '–');
/** @param {number} [share] */
const percent = share => (share === undefined ? '–' : `${Math.round(100 * share)} %`);
/** Zero means none. @param {number} wanted @param {number} granted */
const fallsShort = (wanted, granted) => wanted > 0 && (granted === 0 || granted > wanted);

/** @param {Visit} visit */
export function open({ root, me, query, signal }) {
  const plot = h('div', {
    class: 'chart',
    role: 'img',
    'aria-label': 'Each cell on the ALOHA curve. The table of cells has the same figures.',
  });
  const [verdict, cells, detail] = [h('div'), h('div'), h('div', { class: 'columns' })];
  const page = new Page(query, 'offset', 100);
  root.append(
    verdict,
    h(
      'div',
      { class: 'columns' },
      panel('Control channel', [
        plot,
        h(
          'p',
          { class: 'faint' },
          'Each dot is a cell at its load. The ring is where the chosen cell would be if every wish were granted. ',
          'Beyond the peak, offering more carries less.',
          me.application !== null && ' The dots show only your application’s part of the load.',
        ),
      ]),
      panel('Cells', [
        cells,
        h(
          'p',
          { class: 'faint' },
          'In short reports a second. ',
          me.application === null
            ? 'A cell’s load is what is granted and the other uplink traffic together, or all that is heard if that is more.'
            : 'The condition is that of the whole cell. The rates are your application’s part alone, without its reports by distance.',
        ),
      ]),
    ),
    detail,
  );

  /** @type {?ReturnType<typeof alohaChart>} */
  let draw = null;
  repeat(
    2000,
    signal,
    async () => {
      const curve = draw ? null : /** @type {Curve} */ (await get('control-channel'));
      /** @type {Cell[]} */
      const all = await get('cells');
      const rank = (/** @type {Cell} */ it) => Object.keys(CONDITIONS).indexOf(it.condition);
      all.sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name));
      const asked = query.get('cell');
      const name = all.find(it => asked === null || it.name === asked)?.name;
      const chosen = name === undefined ? null : /** @type {Cell} */ (await get(`cells/${encodeURIComponent(name)}`));
      if (signal.aborted) return;
      if (curve) draw = alohaChart(plot, signal, curve);
      draw?.(all, chosen);
      show(verdict, chosen ? verdictOn(chosen) : asked !== null && note('bad', `There is no cell named ${asked}.`));
      show(cells, cellTable(all, name));
      show(
        detail,

        chosen && [
          h(
            'div',
            { class: 'stack' },
            panel(`Applications in ${chosen.name}`, shareTable(chosen)),
            panel(`Quality in ${chosen.name}`, qualityTable(chosen)),
          ),
          panel(`Radios in ${chosen.name}`, grantTable(chosen, page)),
        ],
      );
    },
    message => {
      show(verdict, note('bad', `The cells are not known: ${message}.`));
      [cells, detail].forEach(element => show(element));
      draw?.([], null);
    },
  );
}

/** @param {Cell} cell */
function verdictOn({ name, condition, applications }) {
  return h(
    'div',
    { class: 'panel' },
    note(TONES[condition], h('b', {}, `The cell ${name} ${CONDITIONS[condition]}`)),
    applications
      .filter(it => it.granted < it.wanted - 0.01)
      .map(({ application, wanted, granted }) =>
        note(
          granted < wanted / 2 ? 'bad' : 'warn',
          `${application} gets ${percent(granted / wanted)} of the reports that it asks for.`,
        ),
      ),
  );
}

/** @param {Cell[]} all @param {string | undefined} chosen */
function cellTable(all, chosen) {
  return table(
    all,
    it => it.name,
    [
      [
        'Cell',
        it => [
          it.name === chosen ? h('b', {}, it.name) : h('a', { href: link('air', { cell: it.name }) }, it.name),
          ' ',
          chip(it.condition, TONES[it.condition]),
          it.dry_run && chip('dry run', 'faint'),
          it.channel?.braking
            ? chip('braking', 'bad')
            : it.channel && it.channel.limit < it.budget - 0.01 && chip('backing off', 'warn'),
        ],
      ],
      [
        'Load',
        it => (it.seen === null ? '–' : h('span', { class: TONES[it.condition] }, figure(loadOf(it)))),
        'number',
      ],
      ['Budget', it => figure(it.budget), 'number'],
      ['Wanted', it => figure(it.wanted), 'number'],
      [
        'Granted',
        it => h('span', { class: it.granted < it.wanted - 0.01 ? 'warn' : undefined }, figure(it.granted)),
        'number',
      ],
      ['Other', it => figure(it.other), 'number'],
      ['Heard', it => figure(it.seen), 'number'],
      ['Success', it => percent(it.channel?.success), 'number'],
    ],
    'There are no cells: no gateway has handler = lip.',
  );
}

/** @param {Share} share */
function isRationed({ wanted, granted, accuracy }) {
  return granted < wanted - 0.01 || (accuracy !== null && (accuracy.granted_m ?? 0) > accuracy.wanted_m);
}

/** @param {Cell} cell */
function shareTable(cell) {
  return table(
    cell.applications,
    it => it.application,
    [
      ['Application', it => [it.application, ' ', isRationed(it) && chip('rationed', 'warn')]],
      ['Priority', it => it.priority, 'number'],
      ['Radios', it => count(it.radios), 'number'],
      ['Asked for', it => rateAndDistance(it, it.wanted, it.accuracy?.wanted_m), 'number'],
      ['Granted', it => rateAndDistance(it, it.granted, it.accuracy?.granted_m), 'number'],
    ],
    'Nobody has asked for reports here.',
  );
}

/** @param {Share} share @param {number} rate @param {?number} [meanM] */
function rateAndDistance({ wanted, accuracy }, rate, meanM) {
  if (!accuracy) return figure(rate);
  return `${wanted > 0 ? `${figure(rate)}, and ` : ''}${count(accuracy.radios)} within ${metres(meanM)}`;
}

/** @param {Cell} cell */
function qualityTable(cell) {
  const share = (/** @type {keyof Timeliness} */ name) => (/** @type {Share} */ it) =>
    percent(it.quality?.timeliness?.[name]);
  return [
    table(
      cell.applications,
      it => it.application,
      [
        ['Application', it => it.application],
        ['Early', share('early'), 'number'],
        ['On time', share('on_time'), 'number'],
        ['Delayed', share('delayed'), 'number'],
        ['Late', share('late'), 'number'],
        ['Obsolete', share('obsolete'), 'number'],
        ['Error', it => [metres(it.quality?.error_m), ' ', faint(metres(it.quality?.estimate_error_m))], 'number'],
        [
          'Worst radio',
          ({ quality }) =>
            quality?.worst_radio
              ? [subscriberLink(quality.worst_radio), ' ', chip(percent(quality.worst_success), 'warn')]
              : '–',
        ],
      ],
      'Nobody has asked for reports here.',
    ),
    h(
      'p',
      { class: 'faint' },
      'Over about ten minutes. The error is the mean distance of a new fix from the last fix, and then from the estimate.',
    ),
  ];
}

/** @param {number} seconds @param {number} distanceM */
function every(seconds, distanceM) {
  if (distanceM === 0) return interval(seconds);
  return seconds === 0 ? metres(distanceM) : `${metres(distanceM)} or ${interval(seconds)}`;
}

/** @param {Grant} grant */
function isShort(grant) {
  return (
    fallsShort(grant.wanted_interval_s, grant.granted_interval_s) ||
    fallsShort(grant.wanted_distance_m, grant.granted_distance_m)
  );
}

/** Radios that get no reports at all come first. @param {Cell} cell @param {Page} page */
function grantTable({ radios = [] }, page) {
  const isStopped = (/** @type {Grant} */ it) => it.granted_interval_s === 0 && it.granted_distance_m === 0;
  const shortOf = (/** @type {Grant} */ it) =>
    Number(isShort(it)) + 2 * Number(it.too_often) + 4 * Number(isStopped(it));
  return [
    table(
      page.of(radios.toSorted((a, b) => shortOf(b) - shortOf(a))),
      it => `${it.radio} ${it.gateway}`,
      [
        [
          'Radio',
          it => [
            subscriberLink({ subscriber: it.radio, gateway: it.gateway, name: it.name }),
            ' ',
            it.too_often && chip('reports too often', 'bad'),
            ['ignores', 'refuses'].includes(it.distance_support) && chip(`${it.distance_support} distances`, 'warn'),
            !it.told && chip('not told yet', 'faint'),
          ],
        ],
        ['Asked by', it => it.asked_by.join(', ')],
        ['Wanted every', it => every(it.wanted_interval_s, it.wanted_distance_m), 'number'],
        [
          'Granted every',
          it =>
            h('span', { class: isShort(it) ? 'warn' : undefined }, every(it.granted_interval_s, it.granted_distance_m)),
          'number',
        ],
      ],
      'No radio is steered here.',
    ),
    page.links(radios.length),
  ];
}
