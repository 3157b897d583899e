// The names of streets and places. They are drawn over the whole view at once, so that no tile's edge cuts a name.
/** @import {Tile} from './tiles.js' */
import * as L from '../../lib/leaflet.js';
import { colour, h } from '../../dom.js';

/** The kinds of name, the most important first. */
const FONTS = {
  town: '600 15px system-ui, sans-serif',
  place: '600 12px system-ui, sans-serif',
  street: '11px system-ui, sans-serif',
};
const STREETS_FROM_ZOOM = 14;
const MAX_BEND = 0.2;
const STEP_PIXELS = 90;
const REPEAT_PIXELS = 420;
const SQUARE_PIXELS = 14;

/** @typedef {{at: L.Point, angle: number}} Place */

export class NameCanvas extends L.Layer {
  #canvas = h('canvas', { class: 'names leaflet-zoom-hide', 'aria-hidden': 'true' });
  #frame = 0;

  /** @param {L.Map} map @param {() => Set<Tile>} tiles */
  constructor(map, tiles) {
    super();
    this.map = map;
    this.tiles = tiles;
  }

  /** @override */
  onAdd() {
    this.map.getPane('tilePane')?.append(this.#canvas);
    this.map.on('moveend resize', this.drawSoon, this);
    return this;
  }

  /** @override */
  onRemove() {
    this.map.off('moveend resize', this.drawSoon, this);
    this.#canvas.remove();
    return this;
  }

  drawSoon() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#canvas.isConnected && this.#draw());
  }

  #draw() {
    const [size, zoom, corner] = [this.map.getSize(), this.map.getZoom(), this.map.getPixelBounds().getTopLeft()];
    L.DomUtil.setPosition(this.#canvas, this.map.containerPointToLayerPoint([0, 0]));
    Object.assign(this.#canvas, { width: size.x * devicePixelRatio, height: size.y * devicePixelRatio });
    Object.assign(this.#canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    const pen = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext('2d'));
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, { textAlign: 'center', textBaseline: 'middle', lineJoin: 'round', lineWidth: 3 });
    Object.assign(pen, { fillStyle: colour('map-name'), strokeStyle: colour('map-land') });
    const room = new Room(size);
    for (const [kind, font] of Object.entries(FONTS)) {
      if (kind === 'street' && zoom < STREETS_FROM_ZOOM) continue;
      pen.font = font;
      for (const { z, x, y, content } of this.tiles()) {
        const tilePixels = 256 * 2 ** (zoom - z);
        for (const { text, lines } of 'names' in content ? content.names.filter(it => it.kind === kind) : []) {
          const width = pen.measureText(text).width;
          const place = lines
            .map(line => line.map(point => L.point(point).add([x, y]).multiplyBy(tilePixels).subtract(corner)))
            .flatMap(line => (kind === 'street' ? placesAlong(line, width) : [{ at: line[0], angle: 0 }]));
          for (const it of place) if (room.take(text, it, width)) write(pen, text, it);
        }
      }
    }
  }
}

/** @param {CanvasRenderingContext2D} pen @param {string} text @param {Place} place */
function write(pen, text, { at, angle }) {
  pen.save();
  pen.translate(at.x, at.y);
  pen.rotate(angle);
  pen.strokeText(text, 0, 0);
  pen.fillText(text, 0, 0);
  pen.restore();
}

/** Where a line is straight for long enough to carry a text. @param {L.Point[]} line @param {number} width */
function placesAlong(line, width) {
  const direction = (/** @type {number} */ i) => Math.atan2(line[i + 1].y - line[i].y, line[i + 1].x - line[i].x);
  /** @type {Place[]} */
  const places = [];
  for (let start = 0, end = 1; end < line.length; start = end++) {
    while (end + 1 < line.length && Math.cos(direction(end) - direction(start)) > Math.cos(MAX_BEND)) end++;
    const run = line[end].subtract(line[start]);
    const length = Math.hypot(run.x, run.y);
    if (length < width) continue;
    const steps = Math.floor((length - width) / 2 / STEP_PIXELS);
    // From the middle outwards.
    for (let i = 0; i <= 2 * steps; i++) {
      const share = 0.5 + ((i % 2 ? -1 : 1) * Math.ceil(i / 2) * STEP_PIXELS) / length;
      places.push({ at: line[start].add(run.multiplyBy(share)), angle: Math.atan(run.y / run.x) });
    }
  }
  return places;
}

/** Keeps names inside the view and off each other, and a name away from its repetitions. */
class Room {
  /** @type {Set<string>} */
  #taken = new Set();
  /** @type {Map<string, L.Point[]>} */
  #written = new Map();

  /** @param {L.Point} size */
  constructor(size) {
    this.view = L.bounds([0, 0], size);
  }

  /** @param {string} text @param {Place} place @param {number} width */
  take(text, { at, angle }, width) {
    const others = this.#written.get(text) ?? [];
    if (!this.view.contains(at) || others.some(other => other.distanceTo(at) < REPEAT_PIXELS)) return false;
    const squares = [];
    for (let along = -width / 2 - 4; along <= width / 2 + 8; along += SQUARE_PIXELS / 2) {
      for (const across of [-6, 6]) {
        const x = at.x + along * Math.cos(angle) - across * Math.sin(angle);
        const y = at.y + along * Math.sin(angle) + across * Math.cos(angle);
        if (!this.view.contains([x, y])) return false;
        squares.push(`${Math.floor(x / SQUARE_PIXELS)} ${Math.floor(y / SQUARE_PIXELS)}`);
      }
    }
    if (squares.some(square => this.#taken.has(square))) return false;
    squares.forEach(square => this.#taken.add(square));
    this.#written.set(text, [...others, at]);
    return true;
  }
}
