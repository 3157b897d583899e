import uPlot from './lib/uplot.js';
import { colour } from './dom.js';

/** @param {uPlot.Axis} own @returns {uPlot.Axis} */
export function axis(own) {
  const line = { stroke: () => colour('line'), width: 1 };
  return { stroke: () => colour('faint'), grid: line, ticks: line, labelFont: '12px system-ui, sans-serif', ...own };
}

/** @param {string} label @param {string} tone @param {(value: number) => string} words @returns {uPlot.Series} */
export function series(label, tone, words) {
  return {
    label,
    stroke: () => colour(tone),
    width: 2,
    points: { show: false },
    value: (_, value) => (typeof value === 'number' ? words(value) : '–'),
  };
}

/**
 * A chart that follows its element's width and the theme.
 * @param {HTMLElement} element @param {AbortSignal} signal @param {Omit<uPlot.Options, 'width'>} options
 */
export function chart(element, signal, options) {
  const plot = new uPlot(
    { width: element.clientWidth, cursor: { drag: { x: false }, y: false }, ...options },
    [[], ...options.series.slice(1).map(() => [])],
    element,
  );
  const sizes = new ResizeObserver(() => plot.setSize({ width: element.clientWidth, height: options.height }));
  sizes.observe(element);
  signal.addEventListener('abort', () => {
    sizes.disconnect();
    plot.destroy();
  });
  return plot;
}
