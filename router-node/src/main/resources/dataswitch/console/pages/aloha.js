/** @import {Cell, Curve} from '../types.js' */
/** @import uPlot from '../lib/uplot.js' */
import { axis, chart, series } from '../chart.js';
import { colour } from '../dom.js';

export const TONES = /** @type {const} */ ({ idle: 'faint', safe: 'good', full: 'warn', overloaded: 'bad' });

/** A cell's planned load, or its measured load if that is higher. @param {Cell} cell */
export function loadOf(cell) {
  return Math.max(cell.granted + (cell.other ?? 0), cell.seen ?? 0);
}

/**
 * The model's curve. Returns a function that draws cells on the curve.
 * @param {HTMLElement} element @param {AbortSignal} signal @param {Curve} curve
 */
export function alohaChart(element, signal, curve) {
  /** @type {Cell[]} */
  let cells = [];
  /** @type {?Cell} */
  let chosen = null;
  const plot = chart(element, signal, {
    height: 280,
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false }, y: { range: [0, Math.ceil(Math.max(...curve.throughput) + 1)] } },
    axes: [
      axis({ label: 'offered a second, retries included', size: 30 }),
      axis({ label: 'carried a second', size: 36 }),
    ],
    series: [{}, series('carried', 'faint', String)],
    hooks: { draw: [drawn => mark(drawn, curve, cells, chosen)] },
  });
  return (/** @type {Cell[]} */ all, /** @type {?Cell} */ one) => {
    cells = all;
    chosen = all.find(it => it.name === one?.name) ?? null;
    plot.setData([curve.offered, curve.throughput]);
  };
}

/** @param {uPlot} plot @param {Curve} curve @param {Cell[]} cells @param {?Cell} chosen */
function mark(plot, curve, cells, chosen) {
  const { ctx, bbox } = plot;
  const pixel = devicePixelRatio;
  const placeOf = (/** @type {number} */ load) => {
    const beyond = curve.offered.findIndex(offered => offered >= load);
    const index = beyond < 0 ? curve.offered.length - 1 : beyond;
    return [plot.valToPos(curve.offered[index], 'x', true), plot.valToPos(curve.throughput[index], 'y', true)];
  };
  const circle = (/** @type {number} */ load, /** @type {number} */ radius) => {
    const [x, y] = placeOf(load);
    ctx.beginPath();
    ctx.arc(x, y, radius * pixel, 0, 2 * Math.PI);
    return [x, y];
  };
  ctx.save();
  Object.assign(ctx, {
    font: `${12 * pixel}px system-ui, sans-serif`,
    textAlign: 'left',
    textBaseline: 'middle',
    lineWidth: 1.5 * pixel,
  });
  const safe = plot.valToPos(curve.safe_offered, 'x', true);
  Object.assign(ctx, { fillStyle: colour('good'), globalAlpha: 0.1 }).fillRect(
    bbox.left,
    bbox.top,
    safe - bbox.left,
    bbox.height,
  );
  Object.assign(ctx, { globalAlpha: 1 }).fillText('safe', bbox.left + 6 * pixel, bbox.top + 12 * pixel);
  for (const cell of cells) {
    circle(loadOf(cell), cell === chosen ? 6 : 4);
    ctx.fillStyle = colour(TONES[cell.condition]);
    ctx.fill();
  }
  if (chosen) {
    const [x, y] = placeOf(loadOf(chosen));
    Object.assign(ctx, { fillStyle: colour('text'), strokeStyle: colour('bad') }).fillText(
      chosen.name,
      x + 10 * pixel,
      y + 12 * pixel,
    );
    circle(chosen.wanted + (chosen.other ?? 0), 8);
    ctx.stroke();
  }
  ctx.restore();
}
