// The page Map. It asks the switch for what is in view, and hands the answer to the parts in the folder map.
/** @import {Visit} from '../types.js' */
/** @import {Mark, Point, View} from './map/types.js' */
import * as L from '../lib/leaflet.js';
import { get, messageOf, repeat } from '../api.js';
import { faint, form, h, show } from '../dom.js';
import { span } from '../format.js';
import { Choices } from './map/choices.js';
import { Chosen } from './map/chosen.js';
import { Fleet } from './map/fleet.js';
import { Ground } from './map/ground.js';
import { Lists } from './map/list.js';
import { FRESH_S, OLD_S } from './map/radio.js';

const REFRESH_MS = 2000;
/** An answer that is older than this is shown as out of date, and its ages count on. */
const STALE_MS = 6000;
const MAX_ZOOM = 19;
/** Radios that are closer together than this cannot be told apart at any zoom. */
const SPOT_M = 15;

/** Where the operator last looked, for a return by the menu. */
let lastView = '';

/** @param {Visit} visit */
export function open({ root, query, signal }) {
  const page = new MapPage(root, new Choices(query, signal));
  repeat(
    REFRESH_MS,
    signal,
    () => page.refresh(),
    () => {},
  );
}

class MapPage {
  #canvas = h('div', {
    id: 'chart-of-radios',
    role: 'application',
    'aria-label': 'Map. The arrow keys move it, and + and - zoom. The list Radios has the radios in view.',
  });
  #troubles = h('div', { class: 'map-troubles' });
  /** @type {?{view: View, question: string, timeMs: number}} */
  #answer = null;
  #failure = '';
  #asked = 0;
  #shown = 0;
  #soon = 0;
  /** Whether the map must still move to the radios of the next answer. */
  #mustFit;

  /** @param {HTMLElement} root @param {Choices} choices */
  constructor(root, choices) {
    this.choices = choices;
    const stage = h('div', { class: 'map-stage' }, this.#canvas, this.#troubles);
    this.element = root.appendChild(h('div', { class: 'map-page' }, this.#searchForm(), stage));
    const written = choices.get('view') || (choices.get('search') ? '' : lastView);
    const [latitude, longitude, zoom] = written.split(',').map(Number);
    const hasView = Math.abs(latitude) <= 90 && Number.isFinite(longitude + zoom);
    this.#mustFit = !hasView;
    this.map = L.map(this.#canvas, {
      minZoom: 2,
      maxZoom: MAX_ZOOM,
      zoomAnimation: false,
      fadeAnimation: false,
      worldCopyJump: true,
      trackResize: false,
    });
    this.map
      .setView(hasView ? [latitude, longitude] : [20, 0], hasView ? zoom : 2)
      .attributionControl.setPrefix('Leaflet');

    const refreshSoon = () => this.#refreshSoon();
    this.ground = new Ground(this.map, choices);
    this.fleet = new Fleet(this.map);
    this.chosen = new Chosen(this.map, choices, refreshSoon);
    this.lists = new Lists(choices, radio => this.chosen.choose(radio, true), refreshSoon);
    this.element.append(key(this.ground.switches), this.chosen.element, this.lists.element);
    this.chosen.draw(0);
    this.map.invalidateSize({ animate: false });
    this.#listen();
  }

  #listen() {
    this.map.on('moveend', () => this.#moved());
    this.map.on('click', event => this.#clicked(this.map.mouseEventToContainerPoint(event.originalEvent)));
    this.map.on('dragstart', () => this.#movedByHand());
    this.map.on('keydown', event => event.originalEvent.key.startsWith('Arrow') && this.#movedByHand());
    const sizes = new ResizeObserver(() => this.map.invalidateSize({ pan: false }));
    sizes.observe(this.#canvas);
    const ageing = setInterval(() => this.#lagS() > 0 && this.#draw(), 1000);
    this.choices.signal.addEventListener('abort', () => {
      clearInterval(ageing);
      sizes.disconnect();
      this.map.off('moveend').remove();
    });
  }

  #searchForm() {
    const input = h('input', {
      name: 'search',
      type: 'search',
      value: this.choices.get('search'),
      'aria-label': 'Find on the map',
      placeholder: 'Find a number, name or @group',
    });
    const search = () => {
      const text = input.value.trim();
      if (text && this.choices.get('radio')) this.chosen.choose(null, false);
      this.choices.set({ search: text, spot: '', cursor: '' }, true);
      this.#mustFit = text !== '';
      input.focus();
      this.#refreshSoon();
    };
    input.oninput = () => input.value === '' && search();
    return h('div', { class: 'map-search' }, form(search, input, h('button', {}, 'Find')));
  }

  #movedByHand() {
    this.#mustFit = false;
    this.chosen.stopFollowing();
    if (!this.choices.get('search')) this.choices.set({ spot: '', cursor: '' });
  }

  #moved() {
    if (!this.#mustFit) {
      const { lat, lng } = this.map.getCenter().wrap();
      lastView = `${lat.toFixed(6)},${lng.toFixed(6)},${this.map.getZoom()}`;
    }
    this.#refreshSoon();
  }

  /** @param {L.Point} pixel */
  #clicked(pixel) {
    const hit = this.fleet.hit(pixel);
    if (!hit) return;
    if ('radios' in hit && hit.radios.length === 1) return this.chosen.choose(hit.radios[0], false);
    const box = L.latLngBounds(
      'cluster' in hit ? hit.cluster.bounds : hit.radios.map(it => /** @type {Point} */ (it.at)),
    );
    if (
      'cluster' in hit &&
      this.map.getZoom() < MAX_ZOOM &&
      box.getSouthWest().distanceTo(box.getNorthEast()) > SPOT_M
    ) {
      this.#movedByHand();
      this.map.fitBounds(box, { padding: [40, 40], maxZoom: this.map.getZoom() + 4, animate: false });
      return;
    }
    if (this.choices.get('radio')) this.chosen.choose(null, false);
    this.choices.set({ spot: edgesOf(box), cursor: '' }, true);
    this.#refreshSoon();
  }

  /** Many moves in a row, as from a mouse wheel, make one request. */
  #refreshSoon() {
    clearTimeout(this.#soon);
    this.#soon = setTimeout(() => this.refresh(), 60);
  }

  #question() {
    const within = this.#mustFit ? '' : edgesOf(this.map.getBounds());
    const [search, spot, cursor, radio, application] = ['search', 'spot', 'cursor', 'radio', 'application'].map(name =>
      this.choices.get(name),
    );
    return { view: { within, zoom: String(this.map.getZoom()), search, spot, cursor }, chosen: { radio, application } };
  }

  async refresh() {
    if (this.choices.signal.aborted) return;
    if (!this.#mustFit && lastView) this.choices.set({ view: lastView });
    const [asked, question] = [++this.#asked, this.#question()];
    const isSuperseded = () =>
      this.choices.signal.aborted ||
      asked < this.#shown ||
      JSON.stringify(question) !== JSON.stringify(this.#question());
    try {
      /** @type {[View, {radios: Mark[]}]} */
      const [view, marks] = await Promise.all([
        /** @type {Promise<View>} */ (get('map/view', question.view)),
        question.chosen.radio
          ? /** @type {Promise<{radios: Mark[]}>} */ (get('map/radio', question.chosen))
          : { radios: [] },
      ]);
      const timeMs = Date.now();
      await this.ground.update(view.version);
      if (isSuperseded()) return;
      [this.#shown, this.#failure] = [asked, ''];
      if (this.#mustFit && this.#fit(view)) return;
      this.#answer = { view, question: JSON.stringify(question), timeMs };
      this.chosen.update(marks.radios, view.time);
    } catch (error) {
      if (isSuperseded()) return;
      this.#failure = messageOf(error);
    }
    this.#draw();
  }

  /** Moves to the radios, or else to whatever else the map has. @param {View} view */
  #fit(view) {
    const { cells = [], tile_file: file = null } = this.ground.backdrop ?? {};
    const isSearch = this.choices.get('search') !== '';
    const points = isSearch ? view.bounds : [...view.bounds, ...cells.map(cell => cell.at)];
    const shown = points.length > 0 || isSearch ? points : (file?.bounds ?? []);
    // With nothing to show yet, the map waits for the first radio.
    if (shown.length === 0 && !isSearch) return false;
    this.#mustFit = false;
    if (shown.length > 0) this.map.fitBounds(shown, { padding: [30, 30], maxZoom: 15, animate: false });
    this.#moved();
    return true;
  }

  #lagS() {
    const lagMs = Date.now() - (this.#answer?.timeMs ?? Date.now());
    return lagMs > STALE_MS || (this.#answer && this.#failure) ? Math.ceil(lagMs / 1000) : 0;
  }

  #draw() {
    const lagS = this.#lagS();
    const cause = this.#failure || 'the switch is slow to answer';
    const troubles = [
      lagS > 0 && `Not live: ${cause}. These positions were known ${span(lagS)} ago.`,
      !this.#answer && this.#failure && `No positions: ${cause}.`,
      ...this.ground.troubles(),
    ];
    show(
      this.#troubles,
      troubles.filter(Boolean).map(text => h('p', {}, text)),
    );
    this.element.classList.toggle('not-live', lagS > 0);
    if (!this.#answer) return;
    this.fleet.draw(this.#answer.view, lagS, this.chosen.id());
    this.lists.draw(this.#answer.view, lagS, this.#answer.question);
    this.chosen.draw(lagS);
  }
}

/** @param {L.LatLngBounds} box */
function edgesOf(box) {
  return [box.getSouth(), box.getWest(), box.getNorth(), box.getEast()].map(degrees => degrees.toFixed(6)).join(',');
}

/** @param {HTMLElement} layerSwitches */
function key(layerSwitches) {
  return h(
    'div',
    { class: 'key map-key' },
    [
      ['good', '●', `fix under ${span(FRESH_S)} old`],
      ['warn', '●', `under ${span(OLD_S)}`],
      ['faint', '●', 'older'],
      ['faint', '○', 'by the network'],
      ['bad', '●', 'emergency'],
      ['other', '▲', 'cell'],
      ['other', '◆', 'repeater'],
      ['accent', '◌', 'geofence'],
    ].map(([tone, sign, meaning]) =>
      h('span', { class: 'sign' }, h('span', { class: tone, 'aria-hidden': 'true' }, sign), ' ', faint(meaning)),
    ),
    layerSwitches,
  );
}
