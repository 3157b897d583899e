// The cells: where each stands on the ALOHA curve, and who asked for and was granted what, and the quality.
/** @import {Cell, Curve, Grant, Share, Timeliness, Visit} from '../types.js' */
import { get, repeat } from '../api.js';
import { chip, faint, h, panel, show, table } from '../dom.js';
import { count, link, who } from '../format.js';
import { alohaChart, loadOf } from './aloha.js';

const LISTED_RADIOS = 200;
/** A budget this large means no limit. A short data router's own cell has it. */
const UNLIMITED = 1e6;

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
  const [cells, detail] = [h('div'), h('div', { class: 'columns' })];
  root.append(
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
            : 'These are your application’s part alone, without its reports by distance.',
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
      all.sort((a, b) => loadOf(b) / b.budget - loadOf(a) / a.budget);
      const asked = query.get('cell');
      const name = all.find(it => asked === null || it.name === asked)?.name;
      const chosen = name === undefined ? null : /** @type {Cell} */ (await get(`cells/${encodeURIComponent(name)}`));
      if (signal.aborted) return;
      if (curve) draw = alohaChart(plot, signal, curve);
      draw?.(
        all.filter(it => it.budget < UNLIMITED),
        chosen,
      );
      show(cells, cellTable(all, name));
      show(
        detail,
        asked !== null && !chosen && h('p', { class: 'bad' }, `There is no cell named ${asked}.`),
        chosen && [
          h(
            'div',
            { class: 'stack' },
            panel(`Applications in ${chosen.name}`, shareTable(chosen)),
            panel(`Quality in ${chosen.name}`, qualityTable(chosen)),
          ),
          panel(`Radios in ${chosen.name}`, grantTable(chosen)),
        ],
      );
    },
    message => show(cells, h('span', { class: 'bad' }, message)),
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
          it.dry_run && chip('dry run', 'faint'),
          it.channel?.braking
            ? chip('braking', 'bad')
            : it.channel && it.channel.limit < it.budget - 0.01 && chip('backing off', 'warn'),
        ],
      ],
      [
        'Of its budget',
        it =>
          it.budget >= UNLIMITED
            ? faint('no limit')
            : [
                h('meter', {
                  value: String(loadOf(it) / it.budget),
                  low: '0.8',
                  high: '1.01',
                  optimum: '0',
                  max: '1.02',
                  'aria-hidden': 'true',
                }),
                h('span', { class: 'percent' }, `${Math.round((100 * loadOf(it)) / it.budget)} %`),
              ],
        'number',
      ],
      ['Budget', it => (it.budget >= UNLIMITED ? '–' : figure(it.budget)), 'number'],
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
            quality?.worst_radio ? [who(quality.worst_radio), ' ', chip(percent(quality.worst_success), 'warn')] : '–',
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

/** @param {Cell} cell */
function grantTable({ radios = [] }) {
  const shortOf = (/** @type {Grant} */ it) => Number(isShort(it)) + 2 * Number(it.too_often);
  return [
    table(
      radios.toSorted((a, b) => shortOf(b) - shortOf(a)).slice(0, LISTED_RADIOS),
      it => `${it.radio} ${it.gateway}`,
      [
        [
          'Radio',
          it => [
            h(
              'a',
              { href: link('map', { subscriber: it.radio }) },
              who({ subscriber: it.radio, gateway: it.gateway, name: it.name }),
            ),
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
    radios.length > LISTED_RADIOS && faint(`and ${count(radios.length - LISTED_RADIOS)} more`),
  ];
}
