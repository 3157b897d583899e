// The look of vector tiles. It is pale, so that the radios stand out. The colours are in map.css.
/** @import {Drawing} from './schemas.js' */
import { colour } from '../../dom.js';

const AREAS = ['town', 'site', 'green', 'water', 'building'];

/** From the bottom up: shape, colour, width in pixels at zoom 15, and dashes. @type {[string, string, number, number[]?][]} */
const LINES = [
  ['river', 'water', 2],
  ['border', 'rail', 1, [6, 3, 2, 3]],
  ['other', 'rail', 1.2],
  ['runway', 'edge', 9],
  ['path', 'rail', 0.8, [3, 3]],
  ['minor', 'edge', 4.2],
  ['major', 'edge', 7.5],
  ['highway', 'edge', 9.5],
  ['minor', 'street', 3],
  ['rail', 'rail', 1.4, [7, 4]],
  ['major', 'major', 6],
  ['highway', 'highway', 8],
];

/**
 * @param {CanvasRenderingContext2D} pen set up so that the drawing's tile reaches from 0 to 1
 * @param {Drawing} drawing @param {number} pixel the size of a pixel for that pen @param {number} zoom
 */
export function paint(pen, { shapes }, pixel, zoom) {
  pen.fillStyle = colour('map-land');
  pen.fillRect(0, 0, 1, 1);
  for (const name of AREAS) {
    const shape = shapes.get(name);
    pen.fillStyle = colour(`map-${name}`);
    if (shape) pen.fill(shape);
  }
  const growth = Math.max(0.2, 1.5 ** (zoom - 15));
  const leastForMainRoads = Math.min(0.45, zoom / 28);
  pen.lineJoin = 'round';
  for (const [name, tone, width, dashes = []] of LINES) {
    const shape = shapes.get(name);
    if (!shape) continue;
    pen.strokeStyle = colour(`map-${tone}`);
    pen.lineWidth = pixel * width * (width < 2 ? 1 : width > 5 ? Math.max(growth, leastForMainRoads) : growth);
    pen.lineCap = dashes.length > 0 ? 'butt' : 'round';
    pen.setLineDash(dashes.map(length => length * pixel));
    pen.stroke(shape);
  }
}
