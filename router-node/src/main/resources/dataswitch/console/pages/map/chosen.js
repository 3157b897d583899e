// The chosen radio: its ring and its estimate on the map, and the card that tells of it.
/** @import {Choices} from './choices.js' */
/** @import {Mark, Point} from './types.js' */
import * as L from '../../lib/leaflet.js';
import { button, chip, faint, h, show } from '../../dom.js';
import { link, span } from '../../format.js';
import { distance, idOf, nameOf, toneOf } from './radio.js';
import { Track } from './track.js';

const STREET_ZOOM = 15;
/** A circle wider than this says nothing that the age of the fix does not say. */
const MAX_UNCERTAINTY_M = 5000;

export class Chosen {
  #facts = h('div');
  element = h('section', { class: 'panel map-chosen', 'aria-label': 'Chosen radio', tabindex: '-1', hidden: true });
  #shapes = L.layerGroup();
  /** The radio in each application that has heard it, or null until the switch has answered. @type {?Mark[]} */
  #marks = null;
  #followedTo = '';
  #mustReveal;

  /** @param {L.Map} map @param {Choices} choices @param {() => void} refresh */
  constructor(map, choices, refresh) {
    this.map = map;
    this.choices = choices;
    this.refresh = refresh;
    this.track = new Track(map, choices, () => this.stopFollowing());
    this.#mustReveal = choices.get('view') === '';
    map.createPane('chosen');
    this.#shapes.addTo(map);
    this.element.append(this.#facts, this.track.element);
  }

  /** The chosen radio's id, or an empty text. */
  id() {
    return this.#marks?.[0] ? idOf(this.#marks[0]) : '';
  }

  /** @param {?{application: string, radio: string}} radio @param {boolean} reveal whether to zoom to it */
  choose(radio, reveal) {
    const { application = '', radio: name = '' } = radio ?? {};
    this.choices.set({ radio: name, application, follow: '', at: '' }, true);
    this.#marks = null;
    this.#followedTo = '';
    this.#mustReveal = reveal;
    this.track.forget();
    this.draw(0);
    (radio ? this.element : this.map.getContainer()).focus({ preventScroll: true });
    this.refresh();
  }

  stopFollowing() {
    if (this.choices.get('radio')) this.choices.set({ follow: 'off' });
  }

  /** @param {Mark[]} marks @param {string} now the switch's time */
  update(marks, now) {
    this.#marks = marks;
    if (marks.length === 0) return this.track.forget();
    this.track.update(marks[0], Date.parse(now));
  }

  /** @param {number} lagS the age of the last answer */
  draw(lagS) {
    const radio = this.choices.get('radio');
    const mark = this.#marks?.[0];
    this.element.hidden = radio === '';
    this.track.element.hidden = !mark;
    const unknown = this.#marks ? `The switch has no location report from ${radio}.` : 'Asking the switch…';
    show(this.#facts, this.#title(mark), mark ? this.#describe(mark, lagS) : h('p', { class: 'faint' }, unknown));
    this.#shapes.clearLayers();
    if (!mark?.at) return;
    this.#drawShapes(mark, mark.at, lagS);
    this.#follow(mark.at);
  }

  /** Moves the map only for a new fix or zoom, and only when the radio nears the edge. @param {Point} at */
  #follow(at) {
    const state = `${at} ${this.map.getZoom()} ${this.element.offsetHeight}`;
    if (this.choices.get('follow') === 'off' || state === this.#followedTo) return;
    this.#followedTo = state;
    const reveal = this.#mustReveal;
    this.#mustReveal = false;
    this.map.invalidateSize({ pan: false });
    if (reveal) this.map.setView(at, Math.max(this.map.getZoom(), STREET_ZOOM), { animate: false });
    else this.map.panInside(at, { padding: this.map.getSize().multiplyBy(0.2), animate: false });
  }

  /** @param {Mark} mark @param {Point} at @param {number} lagS */
  #drawShapes(mark, at, lagS) {
    const plain = { interactive: false, pane: 'chosen' };
    const estimate = usableEstimate(mark, lagS);
    const shapes = [
      mark.radius_m !== null && L.circle(at, { ...plain, radius: mark.radius_m, className: 'accuracy' }),
      estimate && L.circle(estimate.at, { ...plain, radius: estimate.uncertainty_m, className: 'uncertainty' }),
      estimate && L.polyline([at, estimate.at], { ...plain, className: 'uncertainty' }),
      estimate && L.circleMarker(estimate.at, { ...plain, radius: 3, className: 'estimate' }),
      L.circleMarker(at, { ...plain, radius: 13, className: 'chosen-ring' }),
      L.circleMarker(at, {
        ...plain,
        radius: 7,
        className: `dot ${toneOf(mark.age_s + lagS)}${mark.coarse ? ' coarse' : ''}`,
      }),
      !mark.emergency &&
        L.tooltip({ permanent: true, direction: 'top', offset: [0, -10], className: 'chosen-name', opacity: 1 })
          .setLatLng(at)
          .setContent(h('span', {}, nameOf(mark))),
    ];
    for (const shape of shapes) if (shape) this.#shapes.addLayer(shape);
  }

  /** @param {Mark | undefined} mark */
  #title(mark) {
    const follows = this.choices.get('follow') !== 'off';
    const toggle = () => {
      this.choices.set({ follow: follows ? 'off' : '' });
      this.#followedTo = '';
      this.refresh();
    };
    return h(
      'div',
      { class: 'title' },
      h(
        'h2',
        {},
        h('bdi', {}, mark ? nameOf(mark) : this.choices.get('radio')),
        ' ',
        mark && faint(mark.name ? `${mark.radio}, ${mark.application}` : mark.application),
        ' ',
        mark?.emergency && chip('emergency', 'bad'),
      ),
      h(
        'span',
        { class: 'tools' },
        mark?.at && h('button', { type: 'button', 'aria-pressed': String(follows), onclick: toggle }, 'Follow'),
        button('Close', () => this.choose(null, false), 'Close the chosen radio'),
      ),
    );
  }

  /** @param {Mark} mark @param {number} lagS */
  #describe(mark, lagS) {
    const ageS = mark.age_s + lagS;
    const facts = [
      mark.at?.map(degrees => degrees.toFixed(5)).join(', '),
      mark.radius_m !== null && `±${distance(mark.radius_m)}`,
      mark.speed_kmh !== null && `${mark.speed_kmh} km/h`,
      mark.cell && `cell ${mark.cell}`,
      ...mark.geofences.map(name => `in ${name}`),
    ];
    const heard = `heard ${span(mark.heard_s + lagS)} ago`;
    const isOwnSender = mark.sender === mark.radio;
    return [
      h(
        'p',
        {},
        mark.at
          ? [
              h(
                'b',
                { class: toneOf(ageS) },
                `${mark.coarse ? 'Located by the network' : 'Last fix'} ${span(ageS)} ago`,
              ),
              `: ${facts.filter(Boolean).join(' · ')}`,
              mark.age_s - mark.heard_s > 60 && ` · last ${heard}`,
            ]
          : `No position known. It was ${heard}, without a fix.`,
      ),
      h(
        'p',
        { class: 'more' },
        mark.estimate && faint(estimateInWords(mark, lagS)),
        h(
          'a',
          { href: link('subscriber', { address: mark.sender }) },
          isOwnSender ? 'Subscriber page' : `Reported by ${mark.sender}`,
        ),
        (this.#marks ?? [])
          .slice(1)
          .map(({ radio, application }) =>
            h('a', { href: link('map', { radio, application }) }, `Also in ${application}`),
          ),
      ),
    ];
  }
}

/** An estimate is for the moment of the answer, so it ends when the answers do. @param {Mark} mark @param {number} lagS */
function usableEstimate({ estimate }, lagS) {
  return lagS === 0 && estimate && estimate.uncertainty_m <= MAX_UNCERTAINTY_M ? estimate : null;
}

/** @param {Mark} mark @param {number} lagS */
function estimateInWords(mark, lagS) {
  const estimate = usableEstimate(mark, lagS);
  if (estimate) return `Estimate for now: within ${distance(estimate.uncertainty_m)} (the dashed circle).`;
  return lagS > 0 ? 'No estimate while the switch does not answer.' : 'The fix is too old or vague for an estimate.';
}
