// All that lies behind the radios. Leaflet takes a string as markup, so every label is given to it as an element.
/** @import {Choices} from './choices.js' */
/** @import {Backdrop, Fence, Layer, Site} from './types.js' */
import * as L from '../../lib/leaflet.js';
import { get, messageOf } from '../../api.js';
import { colour, h, show } from '../../dom.js';
import { FileTiles } from './tiles.js';

const MAX_NAMED = 40;
const MIN_NAMED_FENCE_PIXELS = 40;

/** A grid with the coordinates of its corners: the background where there are no map tiles. */
class Squares extends L.GridLayer {
  /** @override @param {L.Coords} square */
  createTile(square) {
    const corner = L.CRS.EPSG3857.pointToLatLng(square.scaleBy(this.getTileSize()), square.z).wrap();
    return h('div', { class: 'square', 'aria-hidden': 'true' }, `${corner.lat.toFixed(3)}, ${corner.lng.toFixed(3)}`);
  }
}

export class Ground {
  /** @type {?Backdrop} */
  backdrop = null;
  /** A box to tick for each of the operator's layers. */
  switches = h('span', { class: 'layers' });
  /** What is drawn, by a key that changes whenever the thing does. @type {Map<string, L.Layer>} */
  #drawn = new Map();
  /** @type {Map<L.Layer, string>} */
  #failed = new Map();
  /** @type {{name: string, shape: L.Circle | L.Polygon, box: L.LatLngBounds}[]} */
  #fences = [];
  #fenceNames = L.layerGroup();

  /** @param {L.Map} map @param {Choices} choices */
  constructor(map, choices) {
    this.map = map;
    this.choices = choices;
    map.createPane('layers');
    map.createPane('ground-names');
    this.canvas = L.canvas({ pane: 'layers', tolerance: 4 });
    new Squares({ zIndex: 0 }).addTo(map);
    L.control.scale({ imperial: false }).addTo(map);
    this.#fenceNames.addTo(map);
    map.on('moveend', () => this.#nameFences());
  }

  /** Follows a reload of the switch. @param {string} version */
  async update(version) {
    if (this.backdrop?.version === version && this.#failed.size === 0) return;
    /** @type {Backdrop} */
    const backdrop = await get('map');
    if (this.choices.signal.aborted) return;
    this.backdrop = backdrop;
    this.#draw(backdrop);
  }

  troubles() {
    const tiles = [...this.#drawn.values()].find(layer => layer instanceof FileTiles)?.trouble();
    return [...(tiles ? [`Part of the map is missing: ${tiles}.`] : []), ...this.#failed.values()];
  }

  /** @param {Backdrop} backdrop */
  #draw(backdrop) {
    const { tiles, tile_file: file, layers, cells, repeaters, geofences } = backdrop;
    const hidden = this.choices.get('hide').split(',');
    const asMarkup = (/** @type {string} */ text) => h('span', {}, text).outerHTML;
    /** @type {Map<string, () => L.Layer>} */
    const wanted = new Map();
    const want = (/** @type {unknown} */ data, /** @type {() => L.Layer} */ make) =>
      wanted.set(JSON.stringify(data), make);
    if (tiles) want(tiles, () => L.tileLayer(tiles.address, { maxZoom: 19, attribution: asMarkup(tiles.attribution) }));
    if (file) want(file, () => new FileTiles(this.map, file, asMarkup(file.attribution)));
    for (const layer of layers) if (!hidden.includes(layer.name)) want(layer, () => this.#layer(layer));
    want({ geofences }, () => this.#geofences(geofences));
    want({ cells }, () => L.layerGroup(cells.map(cell => site(cell, '▲', cells.length <= MAX_NAMED))));
    want({ repeaters }, () => L.layerGroup(repeaters.map(repeater => site(repeater, '◆', false))));

    for (const [key, layer] of this.#drawn) {
      if (wanted.has(key) && !this.#failed.has(layer)) continue;
      layer.remove();
      this.#drawn.delete(key);
      this.#failed.delete(layer);
    }
    for (const [key, make] of wanted) if (!this.#drawn.has(key)) this.#drawn.set(key, make().addTo(this.map));
    this.#nameFences();
    show(
      this.switches,
      layers.map(layer => this.#switchFor(layer, hidden, backdrop)),
    );
  }

  /** @param {Layer} layer @param {string[]} hidden @param {Backdrop} backdrop */
  #switchFor({ name, colour: own }, hidden, backdrop) {
    const isShown = !hidden.includes(name);
    const onclick = () => {
      const others = hidden.filter(it => it && it !== name);
      this.choices.set({ hide: (isShown ? [...others, name] : others).join(',') });
      this.#draw(backdrop);
    };
    const box = h('input', { type: 'checkbox', checked: isShown, onclick });
    box.style.accentColor = own ?? colour('map-layer');
    // A style attribute cannot be copied to a kept element under the page's security policy, hence the key.
    return h('label', { 'data-key': `${name} ${own}` }, box, name);
  }

  /** @param {Layer} layer */
  #layer({ name, colour: own }) {
    const style = { renderer: this.canvas, color: own ?? colour('map-layer'), weight: 2, fillOpacity: 0.1 };
    const shapes = L.geoJSON(undefined, {
      style: feature => (feature?.geometry.type.endsWith('Point') ? { ...style, fillOpacity: 0.3 } : style),
      pointToLayer: (_, at) => L.circleMarker(at, { ...style, radius: 3.5 }),
      onEachFeature: (feature, shape) =>
        shape.bindTooltip(() => h('span', {}, feature.properties.name || name), { sticky: true }),
    });
    get(`map/layers/${encodeURIComponent(name)}`).then(
      features => shapes.addData(features),
      error => this.map.hasLayer(shapes) && this.#failed.set(shapes, `Layer ${name} is missing: ${messageOf(error)}.`),
    );
    return shapes;
  }

  /** @param {Fence[]} geofences */
  #geofences(geofences) {
    const style = { renderer: this.canvas, color: colour('accent'), weight: 1.5, dashArray: '5 4', fillOpacity: 0.06 };
    this.#fences = geofences.map(({ name, application, centre, radius_m: radius, polygons }) => {
      const shape = centre ? L.circle(centre, { ...style, radius: radius ?? 0 }) : L.polygon(polygons, style);
      // A circle's own bounds come from its pixels, which are out of date just after the map has jumped.
      const box = centre ? L.latLng(centre).toBounds(2 * (radius ?? 0)) : shape.getBounds();
      return { name, box, shape: shape.bindTooltip(() => h('span', {}, `${name} (${application})`), { sticky: true }) };
    });
    return L.layerGroup(this.#fences.map(fence => fence.shape));
  }

  /** Names the fences in view that are large enough to be seen, the largest first. */
  #nameFences() {
    const view = this.map.getBounds();
    this.#fenceNames.clearLayers();
    this.#fences
      .filter(({ box }) => view.intersects(box))
      .map(it => ({
        ...it,
        size: this.map.project(it.box.getNorthWest()).distanceTo(this.map.project(it.box.getSouthEast())),
      }))
      .filter(({ size }) => size >= MIN_NAMED_FENCE_PIXELS)
      .sort((a, b) => b.size - a.size)
      .slice(0, MAX_NAMED)
      .forEach(({ name, shape }) =>
        L.tooltip({ permanent: true, direction: 'center', className: 'fence', pane: 'ground-names' })
          .setLatLng(shape instanceof L.Circle ? shape.getLatLng() : shape.getCenter())
          .setContent(h('span', {}, name))
          .addTo(this.#fenceNames),
      );
  }
}

/** @param {Site} place @param {string} sign @param {boolean} permanent */
function site({ name, at }, sign, permanent) {
  const icon = L.divIcon({ className: 'site', html: h('span', {}, sign), iconSize: [18, 18] });
  return L.marker(at, { icon, keyboard: false, pane: 'ground-names', bubblingMouseEvents: true }).bindTooltip(
    h('span', {}, name),
    {
      permanent,
      direction: 'right',
      offset: [2, 0],
      ...(permanent && { className: 'site-name', pane: 'ground-names' }),
    },
  );
}
