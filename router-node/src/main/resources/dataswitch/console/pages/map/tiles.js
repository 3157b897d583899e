// The tiles of the switch's own file. An <img> could not send the token, so they are fetched and drawn on canvases.
/** @import {Drawing} from './schemas.js' */
/** @import {TileFile} from './types.js' */
import * as L from '../../lib/leaflet.js';
import { messageOf, request } from '../../api.js';
import { h } from '../../dom.js';
import { readFeatures } from './mvt.js';
import { NameCanvas } from './names.js';
import { paint } from './paint.js';
import { drawingOf } from './schemas.js';

/** A browser has six connections to the switch, and the radios' positions must not wait for one. */
const PARALLEL = 3;
const KEPT_TILES = 96;
const PATIENCE_MS = 15000;
const RETRY_MS = 5000;

/** @typedef {{z: number, x: number, y: number, content: Drawing | ImageBitmap}} Tile */

export class FileTiles extends L.GridLayer {
  /** @type {Map<string, Promise<?Tile>>} */
  #kept = new Map();
  #lanes = Array.from({ length: PARALLEL }, () => Promise.resolve());
  #turn = 0;
  /** @type {Map<HTMLElement, Tile>} */
  #shown = new Map();
  /** @type {Map<HTMLElement, string>} */
  #failed = new Map();

  /** @param {L.Map} map @param {TileFile} file @param {string} attribution as markup */
  constructor(map, file, attribution) {
    // Vector tiles are made to be drawn 512 pixels wide, so each zoom takes those of the level below.
    const levelsBelow = file.format === 'mvt' ? 1 : 0;
    super({ tileSize: 256 << levelsBelow, className: `tiles-${file.format}`, attribution, updateWhenIdle: true });
    this.file = file;
    this.levelsBelow = levelsBelow;
    this.names = new NameCanvas(map, () => new Set(this.#shown.values()));
    this.on('add', () => this.names.addTo(map)).on('remove', () => this.names.remove());
    this.on('tileunload', ({ tile }) => [this.#shown, this.#failed].forEach(tiles => tiles.delete(tile)));
  }

  /** Why some of the view has no map, if that is the result of a fault. */
  trouble() {
    return [...this.#failed.values()].at(0);
  }

  /** @override @param {L.Coords} square @param {L.DoneCallback} done */
  createTile(square, done) {
    const canvas = h('canvas');
    // Leaflet adds the canvas to the page after this call.
    queueMicrotask(() => this.#fill(canvas, square).then(() => canvas.isConnected && done(undefined, canvas)));
    return canvas;
  }

  /** @param {HTMLCanvasElement} canvas @param {L.Coords} square */
  async #fill(canvas, square) {
    const level = square.z - this.levelsBelow;
    try {
      // Where the file has nothing at this level, a tile of a lower level is enlarged.
      for (let z = Math.min(level, this.file.max_zoom); z >= this.file.min_zoom && canvas.isConnected; z--) {
        const tile = await this.#tile(z, square.x >> (level - z), square.y >> (level - z));
        if (!tile || !canvas.isConnected) continue;
        this.#draw(canvas, square, tile, 2 ** (level - z));
        break;
      }
      this.#failed.delete(canvas);
    } catch (error) {
      if (!canvas.isConnected) return;
      this.#failed.set(canvas, error instanceof Damaged ? error.message : messageOf(error));
      setTimeout(() => this.#fill(canvas, square), RETRY_MS);
    }
  }

  /** @param {HTMLCanvasElement} canvas @param {L.Coords} square @param {Tile} tile @param {number} enlargement */
  #draw(canvas, square, tile, enlargement) {
    const size = this.getTileSize().x;
    canvas.width = canvas.height = Math.round(size * Math.min(2, devicePixelRatio));
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    pen.scale(canvas.width * enlargement, canvas.width * enlargement);
    pen.translate(tile.x - square.x / enlargement, tile.y - square.y / enlargement);
    if (tile.content instanceof ImageBitmap) pen.drawImage(tile.content, 0, 0, 1, 1);
    else paint(pen, tile.content, 1 / size / enlargement, square.z);
    this.#shown.set(canvas, tile);
    this.names.drawSoon();
  }

  /** @param {number} z @param {number} x @param {number} y */
  #tile(z, x, y) {
    const key = `${z}/${x}/${y}`;
    const tile = this.#kept.get(key) ?? this.#inTurn(() => this.#fetch(z, x, y));
    tile.catch(() => this.#kept.delete(key));
    this.#kept.delete(key);
    this.#kept.set(key, tile);
    if (this.#kept.size > KEPT_TILES) this.#kept.delete([...this.#kept.keys()][0]);
    return tile;
  }

  /** @param {() => Promise<?Tile>} work */
  #inTurn(work) {
    const lane = this.#turn++ % PARALLEL;
    const result = this.#lanes[lane].then(work);
    this.#lanes[lane] = Promise.allSettled([result]).then(() => {});
    return result;
  }

  /** @param {number} z @param {number} x @param {number} y @returns {Promise<?Tile>} */
  async #fetch(z, x, y) {
    const response = await request(`map/tiles/${z}/${x}/${y}`, {}, { signal: AbortSignal.timeout(PATIENCE_MS) });
    if (response.status === 204) return null;
    const bytes = await response.arrayBuffer();
    try {
      const content =
        this.file.format === 'mvt' ? drawingOf(readFeatures(bytes)) : await createImageBitmap(new Blob([bytes]));
      return { z, x, y, content };
    } catch {
      throw new Damaged(`tile ${z}/${x}/${y} is damaged`);
    }
  }
}

class Damaged extends Error {}
