// The cells: where each stands on the ALOHA curve, and who asked for and was granted what.
/** @import {Cell, Curve, Visit} from '../types.js' */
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
            : 'These are your application’s part alone.',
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
      const name = (all.find(it => it.name === query.get('cell')) ?? all.at(0))?.name;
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
        chosen && [
          panel(`Applications in ${chosen.name}`, shareTable(chosen)),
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
    ],
    'There are no cells: no gateway has handler = lip.',
  );
}

/** @param {Cell} cell */
function shareTable(cell) {
  return table(
    cell.applications,
    it => it.application,
    [
      ['Application', it => [it.application, ' ', it.granted < it.wanted - 0.01 && chip('rationed', 'warn')]],
      ['Priority', it => it.priority, 'number'],
      ['Radios', it => count(it.radios), 'number'],
      ['Asked for', it => figure(it.wanted), 'number'],
      ['Granted', it => figure(it.granted), 'number'],
    ],
    'Nobody has asked for reports here.',
  );
}

/** @param {Cell} cell */
function grantTable({ radios = [] }) {
  const shortOf = (/** @type {typeof radios[0]} */ it) =>
    Number(it.granted_interval_s !== it.wanted_interval_s) + 2 * Number(it.too_often);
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
            !it.told && chip('not told yet', 'faint'),
          ],
        ],
        ['Asked by', it => it.asked_by.join(', ')],
        ['Wanted every', it => interval(it.wanted_interval_s), 'number'],
        [
          'Granted every',
          it =>
            h(
              'span',
              { class: it.granted_interval_s === it.wanted_interval_s ? undefined : 'warn' },
              interval(it.granted_interval_s),
            ),
          'number',
        ],
      ],
      'No radio is steered here.',
    ),
    radios.length > LISTED_RADIOS && faint(`and ${count(radios.length - LISTED_RADIOS)} more`),
  ];
}
