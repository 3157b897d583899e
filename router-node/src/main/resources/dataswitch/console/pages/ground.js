// The map's background. Leaflet takes a string as markup, so every label is given to it as an element.
/** @import {Backdrop, Site} from '../types.js' */
import * as L from '../lib/leaflet.js';
import { colour, h } from '../dom.js';

/** A grid with the coordinates of its corners: the background when there are no map tiles. */
class Squares extends L.GridLayer {
  /** @override @param {L.Coords} square */
  createTile(square) {
    const corner = L.CRS.EPSG3857.pointToLatLng(square.scaleBy(this.getTileSize()), square.z).wrap();
    return h('div', { class: 'square', 'aria-hidden': 'true' }, `${corner.lat.toFixed(3)}, ${corner.lng.toFixed(3)}`);
  }
}

/** @param {L.Map} map @param {Backdrop} backdrop */
export function drawGround(map, { tiles, cells, repeaters, geofences }) {
  new Squares({ zIndex: 0 }).addTo(map);
  if (tiles)
    L.tileLayer(tiles.address, { maxZoom: 19, attribution: h('span', {}, tiles.attribution).outerHTML }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  const style = { color: colour('accent'), weight: 1.5, dashArray: '5 4', fillOpacity: 0.08 };
  for (const fence of geofences) {
    const shape = fence.centre
      ? L.circle(fence.centre, { ...style, radius: fence.radius_m ?? 0 })
      : L.polygon(fence.polygons, style);
    shape.bindTooltip(h('span', {}, `${fence.name} (${fence.application})`), { sticky: true }).addTo(map);
  }
  for (const cell of cells) drawSite(map, cell, '▲', cells.length <= 30);
  for (const repeater of repeaters) drawSite(map, repeater, '◆', false);
}

/** @param {L.Map} map @param {Site} site @param {string} sign @param {boolean} permanent */
function drawSite(map, site, sign, permanent) {
  L.marker(site.at, {
    icon: L.divIcon({ className: 'site', html: h('span', {}, sign), iconSize: [18, 18] }),
    keyboard: false,
  })
    .bindTooltip(h('span', {}, site.name), { permanent, direction: 'right', offset: [6, 0] })
    .addTo(map);
}
