// The radios on the map: dots, clusters and emergencies.
/** @import {Alarm, Cluster, Dot, Point, View} from './types.js' */
import * as L from '../../lib/leaflet.js';
import { h } from '../../dom.js';
import { count, span } from '../../format.js';
import { idOf, nameOf, toneOf } from './radio.js';

/** A finger's width: a click this near to a mark means that mark. */
const REACH_PIXELS = 24;
/** Nobody can tell apart dots that are this close. */
const OVERLAP_PIXELS = 5;
const MAX_NAMED = 25;
const MAX_NAMED_EMERGENCIES = 100;

/** @typedef {{radios: Dot[]} | {cluster: Cluster}} Hit */

export class Fleet {
  /** @type {Map<string, {marker: L.CircleMarker, radio: Dot, inEmergency: boolean, label: string}>} */
  #dots = new Map();
  /** @type {Map<string, {marker: L.Marker, cluster: Cluster}>} */
  #clusters = new Map();

  /** @param {L.Map} map */
  constructor(map) {
    this.map = map;
    map.createPane('emergencies');
  }

  /** @param {View} view @param {number} lagS the age of the view @param {string} chosen has a name of its own */
  draw(view, lagS, chosen) {
    const alarms = new Map(view.emergencies.map(alarm => [idOf(alarm.radio), alarm]));
    const named = new Set(view.emergencies.slice(0, MAX_NAMED_EMERGENCIES));
    const namesAll = view.radios.length <= MAX_NAMED && view.clusters.length === 0;
    const wanted = new Map([...view.radios, ...view.emergencies.map(it => it.radio)].map(it => [idOf(it), it]));
    for (const [id, { marker, inEmergency }] of this.#dots) {
      if (wanted.get(id)?.at && inEmergency === alarms.has(id)) continue;
      marker.remove();
      this.#dots.delete(id);
    }
    for (const [id, radio] of wanted) {
      const alarm = alarms.get(id);
      const ageS = (radio.age_s ?? 0) + lagS;
      const name = namesAll && id !== chosen ? nameOf(radio) : '';
      const label = alarm && named.has(alarm) ? labelOf(alarm, lagS) : name;
      if (radio.at) this.#drawDot(radio, radio.at, alarm ? 'bad' : toneOf(ageS), label);
    }
    this.#drawClusters(view.clusters);
  }

  /** @param {Dot} radio @param {Point} at @param {string} tone @param {string} label empty if shown only on hover */
  #drawDot(radio, at, tone, label) {
    const inEmergency = tone === 'bad';
    const known = this.#dots.get(idOf(radio));
    const place = this.#near(at);
    const marker =
      known?.marker ??
      L.circleMarker(place, inEmergency ? { radius: 9, pane: 'emergencies' } : { radius: 5.5 }).addTo(this.map);
    if (!marker.getLatLng().equals(place)) marker.setLatLng(place);
    marker.getElement()?.setAttribute('class', `leaflet-interactive dot ${tone}${radio.coarse ? ' coarse' : ''}`);
    if (known?.label !== label || known.radio.name !== radio.name) {
      marker.unbindTooltip().bindTooltip(() => h('span', {}, label || nameOf(radio)), {
        permanent: label !== '',
        direction: 'top',
        offset: [0, inEmergency ? -8 : -2],
        className: inEmergency ? 'alarm' : '',
        opacity: 1,
        // A name must not cover another radio's dot.
        pane: label && !inEmergency ? 'ground-names' : 'tooltipPane',
      });
    }
    this.#dots.set(idOf(radio), { marker, radio, inEmergency, label });
  }

  /** @param {Cluster[]} clusters */
  #drawClusters(clusters) {
    const gone = new Map(this.#clusters);
    for (const cluster of clusters) {
      const icon = L.divIcon({ className: 'cluster', iconSize: [0, 0], html: h('span', { 'aria-hidden': 'true' }) });
      const place = this.#near(cluster.at);
      const marker =
        gone.get(cluster.key)?.marker ??
        L.marker(place, { icon, keyboard: false, bubblingMouseEvents: true }).addTo(this.map);
      const face = /** @type {HTMLElement} */ (marker.setLatLng(place).getElement()?.firstChild);
      face.textContent = cluster.count < 10000 ? count(cluster.count) : `${Math.floor(cluster.count / 1000)}k`;
      face.style.setProperty('--size', `${20 + 5 * Math.min(4, String(cluster.count).length)}px`);
      face.style.setProperty('--fresh', `${cluster.fresh / cluster.count}turn`);
      face.style.setProperty('--not-old', `${1 - cluster.old / cluster.count}turn`);
      this.#clusters.set(cluster.key, { marker, cluster });
      gone.delete(cluster.key);
    }
    for (const [key, { marker }] of gone) {
      marker.remove();
      this.#clusters.delete(key);
    }
  }

  /** The same place on the copy of the world that is in view. @param {Point} at */
  #near([latitude, longitude]) {
    return L.latLng(latitude, longitude + 360 * Math.round((this.map.getCenter().lng - longitude) / 360));
  }

  /**
   * What a click means. It never guesses between dots that cover each other, but returns them all.
   * @param {L.Point} click @returns {?Hit}
   */
  hit(click) {
    const pixelOf = (/** @type {L.CircleMarker | L.Marker} */ it) => this.map.latLngToContainerPoint(it.getLatLng());
    const near = [...this.#dots.values(), ...this.#clusters.values()]
      .map(mark => ({ mark, pixels: pixelOf(mark.marker).distanceTo(click) }))
      .filter(({ pixels }) => pixels <= REACH_PIXELS)
      .sort((a, b) => a.pixels - b.pixels);
    // An emergency is drawn over all else.
    const onTop = near.find(({ mark, pixels }) => 'radio' in mark && mark.inEmergency && pixels <= 11);
    const first = (onTop ?? near.at(0))?.mark;
    if (!first) return null;
    if ('cluster' in first) return { cluster: first.cluster };
    const radios = [...this.#dots.values()]
      .filter(it => it.inEmergency === first.inEmergency)
      .filter(it => pixelOf(it.marker).distanceTo(pixelOf(first.marker)) <= OVERLAP_PIXELS)
      .map(it => it.radio);
    return { radios };
  }
}

/** The name comes last, since a long one is cut. @param {Alarm} alarm @param {number} lagS */
function labelOf({ radio, age_s: ageS }, lagS) {
  const fixS = (radio.age_s ?? 0) + lagS;
  return `Emergency, ${span(ageS + lagS)}${toneOf(fixS) === 'good' ? '' : ` (fix ${span(fixS)} old)`}: ${nameOf(radio)}`;
}
