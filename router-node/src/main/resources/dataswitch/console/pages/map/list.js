// The lists beside the map. They are also the way to a radio by keyboard.
/** @import {Choices} from './choices.js' */
/** @import {Dot, View} from './types.js' */
import { button, chip, faint, h, panel, show, table } from '../../dom.js';
import { count, span } from '../../format.js';
import { idOf, nameOf, toneOf } from './radio.js';

export class Lists {
  #emergencies = h('div', { class: 'map-emergencies' });
  #heading = h('p', { class: 'faint' }, 'Asking the switch…');
  #rows = h('div', { class: 'map-rows' });
  #pages = h('div', { class: 'fields' });
  element = h(
    'div',
    { class: 'map-lists' },
    this.#emergencies,
    panel('Radios', [this.#heading, this.#rows, this.#pages]),
  );
  /** @type {Dot[]} */
  #listed = [];
  #question = '';

  /** @param {Choices} choices @param {(radio: Dot) => void} choose @param {() => void} refresh */
  constructor(choices, choose, refresh) {
    this.choices = choices;
    this.choose = choose;
    this.refresh = refresh;
  }

  /** @param {View} view @param {number} lagS the age of the view @param {string} question what the view answers */
  draw(view, lagS, question) {
    // While the operator aims at a row, no other radio may take its place.
    const isAimedAt =
      this.#rows.matches(':has(:focus-visible)') ||
      (this.#rows.matches(':hover') && matchMedia('not (pointer: coarse)').matches);
    const isHeld = isAimedAt && question === this.#question && this.#listed.length > 0;
    if (!isHeld) this.#listed = view.list;
    this.#question = question;
    const present = new Map(view.list.map(radio => [idOf(radio), radio]));
    const listed = new Set(this.#listed.map(idOf));
    const waiting = view.list.filter(radio => !listed.has(idOf(radio))).length;
    const alarmed = new Set(view.emergencies.map(alarm => idOf(alarm.radio)));

    show(this.#heading, this.#summary(view), waiting > 0 && `; ${waiting} held back while you point here`);
    show(
      this.#rows,
      table(
        this.#listed,
        idOf,
        [
          ['Radio', it => [this.#name(it), alarmed.has(idOf(it)) && chip('emergency', 'bad')]],
          ['Application', it => faint(it.application)],
          ['Fix', it => ageOf(present.get(idOf(it)), lagS), 'number'],
        ],
        '',
      ),
    );
    const turn = (/** @type {Record<string, string>} */ changes) => () => {
      this.choices.set(changes, true);
      this.#rows.scrollTo(0, 0);
      this.refresh();
    };
    show(
      this.#pages,
      view.next !== null && button('Next 100', turn({ cursor: view.next })),
      this.choices.get('cursor') !== '' && button('Back to the first', turn({ cursor: '' })),
      this.choices.get('spot') !== '' && button('List all', turn({ spot: '', cursor: '' })),
    );
    this.#drawEmergencies(view, lagS);
    this.element.classList.toggle('results', this.choices.get('search') + this.choices.get('spot') !== '');
  }

  /** @param {View} view */
  #summary({ total, before, list }) {
    const search = this.choices.get('search');
    const where = this.choices.get('spot') ? 'at this spot' : search ? `for “${search}”` : 'in view';
    if (total === 0) {
      return search && !this.choices.get('spot')
        ? `Nothing matches “${search}”. The map knows only radios that have sent a location report.`
        : `No radio has its last position ${where}.`;
    }
    const part =
      list.length === total
        ? ''
        : list.length === 0
          ? ': no more'
          : `: ${count(before + 1)} to ${count(before + list.length)}`;
    return `${count(total)} ${where}${part}`;
  }

  /** @param {Dot} radio */
  #name(radio) {
    const isChosen = radio.radio === this.choices.get('radio') && radio.application === this.choices.get('application');
    return h(
      'button',
      { type: 'button', class: 'plain', 'aria-current': isChosen && 'true', onclick: () => this.choose(radio) },
      h('bdi', {}, nameOf(radio)),
    );
  }

  /** @param {View} view @param {number} lagS */
  #drawEmergencies({ emergencies }, lagS) {
    const rows = emergencies.map(({ id, radio, age_s: ageS, acknowledged }) =>
      h(
        'li',
        { 'data-key': id },
        this.#name(radio),
        h(
          'div',
          {},
          chip(acknowledged ? 'acknowledged' : 'emergency', acknowledged ? 'warn' : 'bad'),
          ` raised ${span(ageS + lagS)} ago · `,
          radio.age_s === null ? 'no position known' : ['fix ', ageOf(radio, lagS), ' old'],
        ),
      ),
    );
    show(this.#emergencies, rows.length > 0 && panel('Emergencies on the map', h('ul', {}, rows)));
  }
}

/** @param {Dot | undefined} radio absent if it has left the list @param {number} lagS */
function ageOf(radio, lagS) {
  if (!radio) return faint('gone');
  if (radio.age_s === null) return faint('no fix');
  return h('span', { class: toneOf(radio.age_s + lagS) }, span(radio.age_s + lagS));
}
