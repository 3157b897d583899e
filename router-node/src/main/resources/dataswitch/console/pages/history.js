// The charts of the last hour.
/** @import {TrafficHistory} from '../types.js' */
import { get, keepShown } from '../api.js';
import { axis, chart, series } from '../chart.js';
import { h, note, panel } from '../dom.js';
import { clock, rate, span } from '../format.js';

/** Appends the charts, which must be in the page to know their width. @param {HTMLElement} root @param {AbortSignal} signal */
export function appendHistory(root, signal) {
  const [flow, delay] = ['Telegrams a second', 'Latency'].map(name =>
    h('div', { class: 'chart', role: 'img', 'aria-label': `${name}, as a chart of the last hour` }),
  );
  const caption = h('div');
  root.append(
    h('div', { class: 'columns' }, panel('Telegrams a second', [flow, caption]), panel('Time in the switch', delay)),
  );
  const [flowPlot, delayPlot] = plots(flow, delay, signal);
  keepShown(caption, 5000, signal, async () => {
    /** @type {TrafficHistory} */
    const history = await get('status/history');
    if (signal.aborted) return [];
    const { times, values } = withGaps(history);
    flowPlot.setData([times, values('received'), values('delivered'), values('dropped')]);
    delayPlot.setData([times, values('median_s'), values('p99_s')]);
    if (times.length > 0) {
      for (const plot of [flowPlot, delayPlot]) plot.setLegend({ idx: plot.cursor.idx ?? times.length - 1 });
    }
    return [captionOf(history)];
  });
}

/** A step without a sample breaks the line. @param {TrafficHistory} history */
function withGaps({ points, step_s: step }) {
  const byTime = new Map(points.map(it => [Date.parse(it.time) / 1000, it]));
  const known = [...byTime.keys()];
  const length = points.length && 1 + (known[known.length - 1] - known[0]) / step;
  const times = Array.from({ length }, (_, index) => known[0] + index * step);
  const values = (/** @type {'received' | 'delivered' | 'dropped' | 'median_s' | 'p99_s'} */ name) =>
    times.map(time => byTime.get(time)?.[name] ?? null);
  return { times, values };
}

/** @param {TrafficHistory} history */
function captionOf({ points, whole_since: whole, silent_nodes: silent }) {
  if (points.length === 0) return note('faint', 'The first figures come within 10 s of the start.');
  return note(
    silent.length > 0 ? 'warn' : 'faint',
    `Since ${clock(points[0].time)}. `,
    whole !== null && whole > points[0].time && `Before ${clock(whole)}, a node that started later is missing. `,
    silent.length > 0 && `Without ${silent.join(', ')}.`,
  );
}

/** @param {HTMLElement} flow @param {HTMLElement} delay @param {AbortSignal} signal */
function plots(flow, delay, signal) {
  const time = { label: 'at', value: '{HH}:{mm}:{ss}' };
  const timeAxis = axis({ size: 28, space: 80, values: '{HH}:{mm}:{ss}' });
  /** @type {import('../lib/uplot.js').default.Scale} */
  const x = { range: (_, first, last) => [Math.min(first, last - 60), last] };
  return [
    chart(flow, signal, {
      height: 150,
      axes: [timeAxis, axis({ size: 60 })],
      scales: { x, y: { range: (_, __, most) => [0, Math.max(1, most * 1.1)] } },
      series: [
        time,
        series('received', 'accent', rate),
        series('delivered', 'good', rate),
        series('dropped', 'bad', rate),
      ],
    }),
    chart(delay, signal, {
      height: 150,
      scales: { x, y: { distr: 3, range: (_, __, most) => [1e-5, Math.max(0.01, most * 3)] } },
      axes: [
        timeAxis,
        axis({
          size: 68,
          splits: (_, __, ___, most) => [1e-4, 1e-3, 1e-2, 0.1, 1, 10, 100].filter(tick => tick <= most),
          filter: (_, ticks) => ticks,
          values: (_, ticks) => ticks.map(span),
        }),
      ],
      series: [time, series('half within', 'accent', span), series('99 % within', 'other', span)],
    }),
  ];
}
