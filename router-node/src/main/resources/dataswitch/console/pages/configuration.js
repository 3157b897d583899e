// Which settings each node runs, who is blocked, and what was changed.
/** @import {Block, Change, Member, Visit} from '../types.js' */
import { get, keepShown } from '../api.js';
import { chip, h, note, panel, show, table } from '../dom.js';
import { count } from '../format.js';
import { Page } from '../paging.js';
import { onStatus } from '../pulse.js';
import { blockTable } from './blocks.js';
import { changeTable, reloadButton } from './changes.js';
import { versionPanels } from './versions.js';

const MOST_CHANGES = 1000;

/** @param {Visit} visit */
export function open(visit) {
  const { root, me } = visit;
  if (me.role !== 'admin') {
    root.append(blockPanel(visit), note('faint', 'Only an admin can see the settings and their history.'));
    return;
  }
  const nodes = h('div');
  const versions = me.shared_configuration ? versionPanels(visit, nodes) : [];
  if (!me.shared_configuration) watchOwnFiles(visit, nodes);
  root.append(
    h(
      'div',
      { class: 'columns' },
      h('div', { class: 'stack' }, panel('In force', nodes, reloadButton()), versions),
      h('div', { class: 'stack' }, blockPanel(visit), changePanel(visit)),
    ),
  );
}

/** @param {Visit} visit @param {HTMLElement} element */
function watchOwnFiles({ signal }, element) {
  const settingsOf = (/** @type {Member} */ { health, answering }) => {
    if (!health) return chip('not known', 'bad');
    if (answering) return 'This node answers the console.';
    return health.same_settings ? chip('the same settings', 'good') : chip('other settings', 'warn');
  };
  onStatus(signal, status =>
    show(
      element,
      table(
        status.nodes,
        it => it.name,
        [
          ['Node', it => it.name],
          ['Runs', settingsOf],
        ],
        '',
      ),
      note('faint', 'Each node reads its own file. For versions, differences and rollback, set config.shared = on.'),
    ),
  );
}

/** @param {Visit} visit */
function blockPanel({ me, query, signal }) {
  const list = h('div');
  const page = new Page(query, 'blocks', 20);
  keepShown(list, 3000, signal, async () => {
    /** @type {{blocks: Block[]}} */
    const { blocks } = await get('blocks');
    return [blockTable(page.of(blocks), me, 'No block is in force.'), page.links(blocks.length)];
  });
  return panel('Blocks', [
    list,
    me.role !== 'viewer' && note('faint', 'To block a subscriber, search for it and open its page.'),
  ]);
}

/** @param {Visit} visit */
function changePanel({ query, signal }) {
  const list = h('div');
  const page = new Page(query, 'changes', 20);
  keepShown(list, 5000, signal, async () => {
    /** @type {{entries: Change[]}} */
    const { entries } = await get('audit', { limit: String(MOST_CHANGES) });
    return [
      changeTable(page.of(entries)),
      page.links(entries.length),
      note('faint', `At most the latest ${count(MOST_CHANGES)}. The audit log files of the nodes have all.`),
    ];
  });
  return panel('Changes', list);
}
