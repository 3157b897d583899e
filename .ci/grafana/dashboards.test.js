import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import Ajv from 'ajv';
import { createGenerator } from 'ts-json-schema-generator';

const FOLDER = '../../cluster-config/grafana/dashboards';

const schema = createGenerator({ tsconfig: 'tsconfig.json', expose: 'none' }).createSchema(
  'CheckedDashboard',
);
const validate = new Ajv({ allErrors: true, strict: false }).compile(schema);

const read = file => JSON.parse(readFileSync(`${FOLDER}/${file}`, 'utf8'));

function faultsOf(dashboard) {
  validate(dashboard);
  return (validate.errors ?? [])
    .filter(error => error.keyword !== 'if')
    .map(error => `${error.instancePath} ${error.message} ${JSON.stringify(error.params)}`);
}

for (const file of readdirSync(FOLDER)) {
  test(`${file} follows the schema`, () => assert.deepEqual(faultsOf(read(file)), []));
}

const panel = (dashboard, type) => dashboard.panels.find(it => it.type === type);

// Each mistake, and what the message must name.
const MISTAKES = [
  [it => (it.refesh = '1m'), /refesh/],
  [it => delete it.schemaVersion, /schemaVersion/],
  [it => (it.templating.list[1].refresh = 7), /list\/1\/refresh/],
  [it => (panel(it, 'stat').type = 'singlestat'), /type/],
  [it => (panel(it, 'stat').gridPos.w = '6'), /gridPos\/w/],
  [it => (panel(it, 'stat').options.graphMode = 'off'), /graphMode/],
  [it => (panel(it, 'stat').options.mergeValues = true), /mergeValues/],
  [it => (panel(it, 'stat').fieldConfig.defaults.custom = { fillOpacity: 8 }), /custom/],
  [it => (panel(it, 'stat').fieldConfig.defaults.thresholds.mode = 'relative'), /thresholds\/mode/],
  [it => delete panel(it, 'timeseries').options.legend, /legend/],
  [it => (panel(it, 'timeseries').fieldConfig.defaults.custom.fillOpacty = 8), /fillOpacty/],
  [it => (panel(it, 'timeseries').fieldConfig.defaults.custom.showPoints = false), /showPoints/],
  [it => delete panel(it, 'timeseries').targets[0].refId, /refId/],
  [it => (panel(it, 'state-timeline').options.rowHeight = 'tall'), /rowHeight/],
  [it => (panel(it, 'state-timeline').fieldConfig.defaults.custom = { showPoints: 'never' }), /showPoints/],
];

for (const [spoil, message] of MISTAKES) {
  test(`the check finds ${spoil}`, () => {
    const dashboard = read('links.json');
    spoil(dashboard);
    assert.match(faultsOf(dashboard).join('\n'), message);
  });
}
