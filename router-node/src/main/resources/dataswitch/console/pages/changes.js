// What admins have changed, and the reload of the nodes' files.
/** @import {Change} from '../types.js' */
import { attempt, change, Refused } from '../api.js';
import { button, table } from '../dom.js';
import { clock } from '../format.js';

/** @param {Change[]} entries */
export function changeTable(entries) {
  return table(
    entries,
    it => `${it.time} ${it.action}`,
    [
      ['When', it => clock(it.time)],
      ['Who', it => it.who],
      ['What', it => it.action],
      ['Outcome', it => it.outcome],
    ],
    'Nobody has changed anything.',
  );
}

export function reloadButton() {
  return button(
    'Reload configuration',
    () => confirm('Let every node read its configuration file again?') && attempt(reload),
  );
}

async function reload() {
  /** @type {{applied: boolean, warnings: string[], nodes: {node: string, faults: string[]}[]}} */
  const { applied, warnings, nodes } = await change('POST', 'reload');
  if (applied) return ['Every node has reloaded.', ...warnings.map(it => `But ${it}.`)];
  const lines = nodes.flatMap(({ node, faults }) =>
    faults.length > 0 ? [`Node ${node} has NOT reloaded.`, ...faults] : [`Node ${node} has reloaded.`],
  );
  throw new Refused(409, ['the reload was refused.', ...lines, ...warnings].join('\n'));
}
