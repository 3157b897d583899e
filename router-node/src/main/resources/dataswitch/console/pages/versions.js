// The versions of the shared configuration: which is in force, their history, their differences, and a rollback.
/** @import {ConfigHistory, ConfigOutcome, Visit} from '../types.js' */
import { attempt, change, get, messageOf, repeat } from '../api.js';
import { button, chip, field, filterForm, h, note, panel, show, table } from '../dom.js';
import { clock, count } from '../format.js';
import { linkWith, Page } from '../paging.js';

const CHANGES_IN_A_QUESTION = 10;

/** @param {Visit} visit @param {HTMLElement} nodes gets the version of each node */
export function versionPanels({ query, signal }, nodes) {
  const history = h('div');
  const page = new Page(query, 'versions', 10);
  repeat(
    3000,
    signal,
    async () => {
      /** @type {ConfigHistory} */
      const answer = await get('config/history');
      const newest = answer.versions[0]?.version;
      show(nodes, nodeVersions(answer, newest));
      show(history, versionTable(page.of(answer.versions), newest), page.links(answer.versions.length));
    },
    message => [nodes, history].forEach(element => show(element, note('bad', message))),
  );
  const version = query.get('version');
  return [panel('History', history), version ? textPanel(version) : differencePanel(query)];
}

/** @param {ConfigHistory} history @param {number} newest */
function nodeVersions({ nodes }, newest) {
  return table(
    nodes,
    it => it.node,
    [
      ['Node', it => it.node],
      [
        'Runs',
        ({ version }) =>
          version === null
            ? chip('not known', 'bad')
            : chip(
                `version ${version}${version === newest ? '' : `, not ${newest}`}`,
                version === newest ? 'good' : 'warn',
              ),
      ],
    ],
    '',
  );
}

/** @param {ConfigHistory['versions']} versions @param {number} newest */
function versionTable(versions, newest) {
  return table(
    versions,
    it => String(it.version),
    [
      ['Version', it => h('a', { href: linkWith({ version: String(it.version) }) }, `version ${it.version}`)],
      ['When', it => clock(it.time)],
      ['Who', it => it.who],
      ['Why', it => h('bdi', {}, it.reason)],
      [
        '',
        ({ version }) => [
          version > 1 &&
            h('a', { href: linkWith({ version: '', from: String(version - 1), to: String(version) }) }, 'Changes'),
          ' ',
          version !== newest &&
            button('Roll back', () => attempt(() => rollBack(version, newest)), `Roll back to version ${version}`),
        ],
        'number',
      ],
    ],
    'There is no version yet.',
  );
}

/** Asks first, with the changes of a dry run. `base` makes the switch refuse if someone else was quicker. @param {number} to @param {number} base */
async function rollBack(to, base) {
  /** @type {ConfigOutcome} */
  const { changes, warnings } = await change('POST', 'config/rollback', { to, base, dry_run: true });
  if (changes.length === 0) return [`Version ${to} has the same settings as version ${base}.`];
  const question = [
    `Roll every node back to version ${to}? Changes: ${count(changes.length)}.`,
    ...changes.slice(0, CHANGES_IN_A_QUESTION),
    ...warnings,
  ];
  if (!confirm(question.join('\n'))) return [];
  /** @type {ConfigOutcome} */
  const done = await change('POST', 'config/rollback', { to, base });
  return [`Version ${done.version} is in force, with the settings of version ${to}.`, ...done.warnings];
}

/** @param {URLSearchParams} query */
function differencePanel(query) {
  const [from, to] = ['from', 'to'].map(name =>
    h('input', { name, type: 'number', min: '1', value: query.get(name) ?? '' }),
  );
  const result = h('div');
  const compare = () =>
    showOnce(result, async () => {
      /** @type {{from: number, to: number, changes: string[]}} */
      const answer = await get('config/diff', { from: from.value, to: to.value });
      return [
        note(
          'faint',
          `From version ${answer.from} to version ${answer.to}`,
          answer.changes.length === 0 && ': no changes',
          '.',
        ),
        h('pre', {}, answer.changes.join('\n')),
      ];
    });
  compare();
  return panel('Differences', [
    filterForm(
      () => linkWith({ from: from.value, to: to.value }),
      compare,
      field('From version', from),
      field('To version', to),
      h('button', {}, 'Compare'),
    ),
    result,
  ]);
}

/** @param {string} version */
function textPanel(version) {
  const text = h('div');
  showOnce(text, async () => [h('pre', {}, /** @type {{text: string}} */ (await get('config', { version })).text)]);
  return panel(`Text of version ${version}`, text, h('a', { href: linkWith({ version: '' }) }, 'Differences'));
}

/** @param {HTMLElement} element @param {() => Promise<Node[]>} contentOf */
async function showOnce(element, contentOf) {
  show(element, await contentOf().catch(error => note('bad', messageOf(error))));
}
