// Says what a vector tile's feature is, by the layers and kinds of Protomaps, OpenMapTiles and Shortbread.
/** @import {Feature, Line} from './mvt.js' */
import { LINE, POINT, POLYGON } from './mvt.js';

/**
 * @typedef {{text: string, kind: string, lines: Line[]}} Name
 * @typedef {{shapes: Map<string, Path2D>, names: Name[]}} Drawing
 */

/** The first rule that fits decides: geometry, layer, kind, and what it is drawn as. @type {[number, RegExp, RegExp, string][]} */
const RULES = [
  [POLYGON, /^(water|ocean|water_polygons)$/, /^(?!glacier)/, 'water'],
  [POLYGON, /^buildings?$/, /^/, 'building'],
  [POLYGON, /^(land|landuse|landcover)$/, /wood|forest|grass|^park$|garden|meadow|scrub|cemetery|golf|pitch/, 'green'],
  [POLYGON, /^(land|landuse|landcover)$/, /residential|urban|commercial|retail|neighbourhood/, 'town'],
  [POLYGON, /^(land|landuse|sites|aeroway)$/, /industrial|aerodrome|apron|hospital|school|university|railway/, 'site'],
  [LINE, /^(water|waterway|water_lines|physical_line)$/, /^/, 'river'],
  [LINE, /^(boundary|boundaries)$/, /^/, 'border'],
  [LINE, /^(roads|streets|aeroway|transit)$/, /runway|taxiway|aeroway/, 'runway'],
  [LINE, /^(roads|streets|transportation|transit)$/, /rail|transit|tram|subway|narrow_gauge/, 'rail'],
  [LINE, /^(roads|streets|transportation)$/, /path|track|foot|cycle|steps|bridle|ferry|aerialway|^other/, 'path'],
  [LINE, /^(roads|streets|transportation)$/, /motorway|trunk|highway/, 'highway'],
  [LINE, /^(roads|streets|transportation)$/, /primary|secondary|tertiary|major|medium/, 'major'],
  [LINE, /^(roads|streets|transportation)$/, /^/, 'minor'],
];
const KNOWN_LAYERS =
  /^(earth|ocean|land|water|roads$|street|transportation|building|place|boundar|park$|pois?$|aero|housenumber|mountain)/;
const STREET_NAMES = /^(roads|transportation_name|street_labels)$/;
const PLACE_NAMES = /^(places?|place_labels)$/;

/** Joins the features of each kind into one path, which is quick to draw. @param {Feature[]} features */
export function drawingOf(features) {
  const isKnown = features.some(feature => KNOWN_LAYERS.test(feature.layer));
  /** @type {Drawing} */
  const drawing = { shapes: new Map(), names: [] };
  for (const feature of features) {
    const { layer, type, tags, lines } = feature;
    const kind = String(tags.kind ?? tags['pmap:kind'] ?? tags.class ?? '');
    const drawnAs = isKnown
      ? RULES.find(rule => rule[0] === type && rule[1].test(layer) && rule[2].test(kind))?.[3]
      : type !== POINT && 'other';
    if (drawnAs) addShape(drawing, drawnAs, lines);
    const text = String(tags.name ?? tags['name:latin'] ?? tags.ref ?? '');
    if (text && type === LINE && STREET_NAMES.test(layer)) drawing.names.push({ text, kind: 'street', lines });
    if (text && type === POINT && (!isKnown || PLACE_NAMES.test(layer))) {
      const isTown = /country|state|city|town|capital/.test(`${kind} ${tags.kind_detail ?? ''}`);
      drawing.names.push({ text, kind: isTown ? 'town' : 'place', lines });
    }
  }
  return drawing;
}

/** @param {Drawing} drawing @param {string} drawnAs @param {Line[]} lines */
function addShape(drawing, drawnAs, lines) {
  const path = drawing.shapes.get(drawnAs) ?? new Path2D();
  drawing.shapes.set(drawnAs, path);
  for (const line of lines) line.forEach(([x, y], i) => (i === 0 ? path.moveTo(x, y) : path.lineTo(x, y)));
}
