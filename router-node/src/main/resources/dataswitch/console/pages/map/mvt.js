// Reads a Mapbox Vector Tile, by version 2.1 of the specification. The numbers are its field numbers.
import Pbf from '../../lib/pbf.js';

export const [POINT, LINE, POLYGON] = [1, 2, 3];
const [MOVE_TO, CLOSE_PATH] = [1, 7];

/**
 * @typedef {string | number | boolean} Tag
 * @typedef {[number, number][]} Line from 0 to 1 across the tile, and a little beyond
 * @typedef {{layer: string, type: number, tags: Record<string, Tag | undefined>, lines: Line[]}} Feature
 * @typedef {{type: number, tags: number[], geometry: number[]}} RawFeature
 * @typedef {{name: string, extent: number, keys: string[], values: Tag[], features: RawFeature[]}} RawLayer
 */

/** @param {ArrayBuffer} bytes @returns {Feature[]} */
export function readFeatures(bytes) {
  const pbf = new Pbf(bytes);
  /** @type {RawLayer[]} */
  const layers = [];
  pbf.readFields(field => field === 3 && layers.push(readLayer(pbf)), null);
  return layers.flatMap(layer =>
    layer.features.map(({ type, tags, geometry }) => {
      /** @type {Feature} */
      const feature = { layer: layer.name, type, tags: {}, lines: linesOf(geometry, layer.extent) };
      for (let i = 0; i < tags.length; i += 2) feature.tags[layer.keys[tags[i]]] = layer.values[tags[i + 1]];
      return feature;
    }),
  );
}

/** @param {Pbf} pbf */
function readLayer(pbf) {
  /** @type {RawLayer} */
  const layer = { name: '', extent: 4096, keys: [], values: [], features: [] };
  pbf.readMessage(field => {
    if (field === 1) layer.name = pbf.readString();
    else if (field === 2) layer.features.push(readFeature(pbf));
    else if (field === 3) layer.keys.push(pbf.readString());
    else if (field === 4) layer.values.push(readValue(pbf));
    else if (field === 5) layer.extent = pbf.readVarint();
  }, null);
  return layer;
}

/** @param {Pbf} pbf */
function readFeature(pbf) {
  /** @type {RawFeature} */
  const feature = { type: 0, tags: [], geometry: [] };
  pbf.readMessage(field => {
    if (field === 2) pbf.readPackedVarint(feature.tags);
    else if (field === 3) feature.type = pbf.readVarint();
    else if (field === 4) pbf.readPackedVarint(feature.geometry);
  }, null);
  return feature;
}

/** @param {Pbf} pbf */
function readValue(pbf) {
  /** @type {Tag} */
  let value = '';
  pbf.readMessage(field => {
    if (field === 1) value = pbf.readString();
    else if (field === 2) value = pbf.readFloat();
    else if (field === 3) value = pbf.readDouble();
    else if (field === 4 || field === 5) value = pbf.readVarint(field === 4);
    else if (field === 6) value = pbf.readSVarint();
    else if (field === 7) value = pbf.readBoolean();
  }, null);
  return value;
}

/** @param {number[]} commands @param {number} extent */
function linesOf(commands, extent) {
  const unzigzag = (/** @type {number} */ number) => (number >>> 1) ^ -(number & 1);
  /** @type {Line[]} */
  const lines = [];
  for (let i = 0, x = 0, y = 0; i < commands.length;) {
    const command = commands[i++];
    if ((command & 7) === CLOSE_PATH) {
      lines.at(-1)?.push(lines[lines.length - 1][0]);
      continue;
    }
    for (let left = command >>> 3; left > 0 && i < commands.length; left--) {
      x += unzigzag(commands[i++]);
      y += unzigzag(commands[i++]);
      if ((command & 7) === MOVE_TO) lines.push([]);
      lines.at(-1)?.push([x / extent, y / extent]);
    }
  }
  return lines;
}
