// What a dashboard may hold, made of the types that Grafana publishes. Grafana types a panel's options and custom
// field settings as "anything", so each type of panel is joined to its own types here. A new type of panel needs a line.
import type * as grafana from '@grafana/schema';
import type * as stat from '@grafana/schema/dist/esm/raw/composable/stat/panelcfg/x/StatPanelCfg_types.gen';
import type * as timeline from '@grafana/schema/dist/esm/raw/composable/statetimeline/panelcfg/x/StateTimelinePanelCfg_types.gen';
import type * as series from '@grafana/schema/dist/esm/raw/composable/timeseries/panelcfg/x/TimeSeriesPanelCfg_types.gen';

/** The package has no type for the fields that Prometheus adds to a query. */
interface Query extends grafana.DataQuery {
  expr: string;
  instant?: boolean;
  legendFormat?: string;
}

interface Defaults<Custom> extends Omit<grafana.FieldConfig, 'custom'> {
  custom?: Custom;
}

interface PanelOf<Type, Options, Custom> extends Omit<grafana.Panel, 'type' | 'options' | 'fieldConfig' | 'targets'> {
  type: Type;
  options: Options;
  fieldConfig: { defaults: Defaults<Custom>; overrides: grafana.FieldConfigSource['overrides'] };
  targets: Query[];
}

/** @discriminator type */
type Panel =
  | PanelOf<'stat', stat.Options, Record<string, never>>
  | PanelOf<'state-timeline', timeline.Options, timeline.FieldConfig>
  | PanelOf<'timeseries', series.Options, series.FieldConfig>;

export interface CheckedDashboard extends Omit<grafana.Dashboard, 'panels'> {
  panels: Panel[];
}
