// The chosen radio's track over a period, and its playback.
/** @import {Choices} from './choices.js' */
/** @import {Mark, Point} from './types.js' */
import * as L from '../../lib/leaflet.js';
import { get, messageOf } from '../../api.js';
import { button, faint, field, h, select, show } from '../../dom.js';
import { clock, count, span } from '../../format.js';
import { idOf } from './radio.js';

/** The address has the period in seconds. @type {[string, string][]} */
const PERIODS = [
  ['900', 'Last 15 min'],
  ['', 'Last hour'],
  ['28800', 'Last 8 hours'],
  ['86400', 'Last 24 hours'],
  ['604800', 'Last 7 days'],
  ['between', 'From … to …'],
  ['none', 'None'],
];
const USUAL_PERIOD_S = 3600;
const PAGE = 10000;
const MAX_FIXES = 100000;
/** After a longer silence, the line between two fixes is dotted, since nobody knows the way that the radio took. */
const GAP_MS = 300000;
const TICK_MS = 100;

/**
 * @typedef {{timeMs: number, at: Point}} Fix
 * @typedef {{time: string, latitude: ?number, longitude: ?number, coarse: boolean}} Report
 */

export class Track {
  /** @type {Fix[]} */
  #fixes = [];
  /** @type {?Mark} */
  #mark = null;
  #nowMs = 0;
  #load = new AbortController();
  /** Whether the history has been read to its end, so that new fixes may be added. */
  #isComplete = false;
  /** @type {import('../../dom.js').Content} */
  #note = null;
  #timer = 0;
  /** The time that is played, or NaN. */
  #atMs = NaN;
  #line = L.polyline([], { className: 'track', interactive: false });
  #gaps = L.polyline([], { className: 'track gap', interactive: false });
  #head = L.circleMarker([0, 0], { className: 'playhead', radius: 7, interactive: false, pane: 'chosen' });
  #from = h('input', { name: 'from', type: 'datetime-local' });
  #to = h('input', { name: 'to', type: 'datetime-local' });
  #between = h('span', { class: 'between' }, field('From', this.#from), field('To', this.#to));
  #slider = h('input', { name: 'at', type: 'range', 'aria-label': 'Time on the track' });
  #play = button('Play', () => (this.#timer ? this.#pause() : this.#start()));
  #words = h('p', { class: 'track-words' });

  /** @param {L.Map} map @param {Choices} choices @param {() => void} takeOverView */
  constructor(map, choices, takeOverView) {
    this.map = map;
    this.choices = choices;
    this.takeOverView = takeOverView;
    this.period = select('track', PERIODS, choices.get('track'));
    if (this.period.value !== choices.get('track')) this.period.value = '';
    this.speed = select(
      'speed',
      [
        ['10', '× 10'],
        ['', '× 60'],
        ['600', '× 600'],
        ['3600', '× 3,600'],
      ],
      choices.get('speed'),
    );
    this.speed.ariaLabel = 'Speed of playback';
    this.period.ariaLabel = 'Period of the track';
    this.player = h('span', { class: 'player' }, this.#play, this.speed, this.#slider);
    this.element = h(
      'div',
      { class: 'map-track' },
      h('div', { class: 'fields' }, this.period, this.#between, this.player),
      this.#words,
    );
    this.#from.value = localTime(Date.parse(choices.get('from')));
    this.#to.value = localTime(Date.parse(choices.get('to')));
    for (const control of [this.period, this.#from, this.#to]) control.onchange = () => this.#changePeriod();
    this.speed.onchange = () => choices.set({ speed: this.speed.value });
    this.#slider.oninput = () => this.#seek(1000 * this.#slider.valueAsNumber);
    this.#slider.onchange = () => this.#pause();
    choices.signal.addEventListener('abort', () => this.forget());
    for (const line of [this.#line, this.#gaps]) line.addTo(map);
  }

  forget() {
    this.#load.abort();
    clearInterval(this.#timer);
    [this.#timer, this.#atMs, this.#mark, this.#fixes, this.#isComplete] = [0, NaN, null, [], false];
    this.#draw();
  }

  /** @param {Mark} mark @param {number} nowMs by the switch's clock */
  update(mark, nowMs) {
    const isNew = !this.#mark || idOf(this.#mark) !== idOf(mark);
    [this.#mark, this.#nowMs] = [mark, nowMs];
    if (isNew) return void this.#read(mark, this.choices.get('view') === '' && this.period.value === 'between');
    if (this.#isComplete && this.#addPresentFix(mark)) this.#draw();
  }

  /** @returns {[number, number]} */
  #bounds() {
    if (this.period.value !== 'between')
      return [this.#nowMs - 1000 * Number(this.period.value || USUAL_PERIOD_S), Infinity];
    return [Date.parse(this.choices.get('from')) || 0, Date.parse(this.choices.get('to')) || Infinity];
  }

  /** Also lets go of the fixes that a period like "last hour" has left behind. @param {Mark} mark */
  #addPresentFix({ time, at, coarse }) {
    const [fromMs, toMs] = this.#bounds();
    const timeMs = Date.parse(time);
    const isNew = at && !coarse && timeMs > (this.#fixes.at(-1)?.timeMs ?? fromMs) && timeMs <= toMs;
    if (isNew) this.#fixes.push({ timeMs, at });
    const hasOld = this.#fixes.length > 0 && this.#fixes[0].timeMs < fromMs;
    if (hasOld) this.#fixes = this.#fixes.filter(fix => fix.timeMs >= fromMs);
    return isNew || hasOld;
  }

  #changePeriod() {
    const isBetween = this.period.value === 'between';
    if (isBetween && !this.#from.value && !this.#to.value)
      this.#from.value = localTime(this.#nowMs - 1000 * USUAL_PERIOD_S);
    const [from, to] = [this.#from, this.#to].map(({ value }) =>
      isBetween && Date.parse(value) ? new Date(value).toISOString() : '',
    );
    this.choices.set({ track: this.period.value, from, to, at: '' });
    const mark = this.#mark;
    this.forget();
    this.#mark = mark;
    if (mark) this.#read(mark, true);
  }

  /** @param {Mark} mark @param {boolean} showWhole whether to move the map to the track */
  async #read(mark, showWhole) {
    this.#load.abort();
    const { signal } = (this.#load = new AbortController());
    const [fromMs, toMs] = this.#bounds();
    if (this.period.value === 'none' || fromMs > toMs)
      return this.#tell(fromMs > toMs && 'The period ends before it starts.');
    this.#tell('Reading the history…');
    try {
      const { fixes, restMs } = mark.history_s === null ? { fixes: [] } : await readHistory(mark, fromMs, toMs, signal);
      if (signal.aborted) return;
      [this.#fixes, this.#isComplete] = [fixes, restMs === undefined];
      if (this.#isComplete) this.#addPresentFix(mark);
      this.#atMs = Date.parse(this.choices.get('at'));
      this.#tell(
        restMs === undefined
          ? this.#limitOfHistory(mark, fromMs)
          : ['That is only the start of the period. ', button('Go on', () => this.#goOn(restMs))],
      );
      if (showWhole) this.#showWhole();
    } catch (error) {
      if (signal.aborted) return;
      this.#tell([
        h('span', { class: 'bad' }, `The track cannot be read: ${messageOf(error)}. `),
        button('Try again', () => this.#changePeriod()),
      ]);
    }
  }

  /** @param {Mark} mark @param {number} fromMs */
  #limitOfHistory({ history_s: keptS, application }, fromMs) {
    if (keptS === null) return `${application} keeps no history, so these are only the fixes seen here.`;
    return fromMs < this.#nowMs - 1000 * (keptS + 60) && `The history reaches back only ${span(keptS)}.`;
  }

  /** @param {number} fromMs */
  #goOn(fromMs) {
    if (this.period.value !== 'between') this.#to.value = '';
    this.period.value = 'between';
    this.#from.value = localTime(fromMs);
    this.#changePeriod();
  }

  #showWhole() {
    if (this.#fixes.length < 2) return;
    this.takeOverView();
    this.map.invalidateSize({ pan: false });
    this.map.fitBounds(L.latLngBounds(this.#fixes.map(fix => fix.at)), {
      maxZoom: 17,
      padding: [30, 30],
      animate: false,
    });
  }

  /** @param {import('../../dom.js').Content} note */
  #tell(note) {
    this.#note = note;
    this.#draw();
  }

  #start() {
    const lastMs = () => this.#fixes.at(-1)?.timeMs ?? 0;
    this.#showWhole();
    this.#timer = setInterval(() => {
      this.#seek(Math.min(lastMs(), this.#atMs + TICK_MS * Number(this.speed.value || 60)));
      if (this.#atMs >= lastMs()) this.#pause();
    }, TICK_MS);
    this.#seek(this.#atMs < lastMs() ? this.#atMs : this.#fixes[0].timeMs);
  }

  #pause() {
    clearInterval(this.#timer);
    this.#timer = 0;
    this.choices.set({ at: new Date(this.#atMs).toISOString() });
    this.#drawPlayer();
  }

  /** @param {number} atMs */
  #seek(atMs) {
    this.#atMs = atMs;
    this.#drawPlayer();
    if (this.choices.get('follow') !== 'off') this.takeOverView();
    if (this.map.hasLayer(this.#head))
      this.map.panInside(this.#head.getLatLng(), { padding: [20, 20], animate: false });
  }

  #draw() {
    /** @type {[Point[][], Point[][]]} */
    const [runs, gaps] = [[], []];
    this.#fixes.forEach(({ timeMs, at }, i) => {
      const before = this.#fixes[i - 1];
      const isAfterGap = before && timeMs - before.timeMs > GAP_MS;
      if (isAfterGap) gaps.push([before.at, at]);
      if (!before || isAfterGap) runs.push([]);
      runs[runs.length - 1].push(at);
    });
    this.#line.setLatLngs(runs);
    this.#gaps.setLatLngs(gaps);
    this.#drawPlayer();
  }

  /** The playhead jumps from fix to fix. A place between two fixes would be a guess. */
  #drawPlayer() {
    const [first, last] = [this.#fixes[0], this.#fixes[this.#fixes.length - 1]];
    const played = this.#fixes.findLast(fix => fix.timeMs <= this.#atMs);
    const time = (/** @type {number} */ ms) => clock(new Date(ms).toISOString());
    this.#between.hidden = this.period.value !== 'between';
    this.player.hidden = this.#fixes.length < 2;
    show(this.#play, this.#timer ? 'Pause' : 'Play');
    if (first) {
      Object.assign(this.#slider, { min: Math.ceil(first.timeMs / 1000), max: Math.ceil(last.timeMs / 1000) });
      this.#slider.valueAsNumber = Math.ceil((played ? this.#atMs : last.timeMs) / 1000);
      this.#slider.ariaValueText = time(played ? this.#atMs : last.timeMs);
    }
    if (played) {
      const label = h('span', {}, time(played.timeMs));
      if (!this.#head.getTooltip())
        this.#head.bindTooltip(label, { permanent: true, direction: 'bottom', className: 'played', opacity: 1 });
      this.#head.setLatLng(played.at).setTooltipContent(label).addTo(this.map);
    } else {
      this.#head.remove();
    }
    const fixes = this.#fixes.length === 1 ? '1 fix' : `${count(this.#fixes.length)} fixes`;
    show(
      this.#words,
      played &&
        h(
          'b',
          {},
          `At ${time(this.#atMs)} its last fix was ${span(Math.floor((this.#atMs - played.timeMs) / 1000))} old. `,
        ),
      faint(
        first
          ? `Track: ${fixes}, ${time(first.timeMs)} to ${time(last.timeMs)}. `
          : this.#isComplete && 'No fix in this period. ',
        this.#note,
      ),
    );
  }
}

/**
 * The network's estimates may be kilometres off, so they count only for a unit that has no fixes of its own.
 * @param {Mark} mark @param {number} fromMs @param {number} toMs @param {AbortSignal} signal
 * @returns {Promise<{fixes: Fix[], restMs?: number}>} restMs is where a period goes on that has too many fixes
 */
async function readHistory(mark, fromMs, toMs, signal) {
  const to = toMs === Infinity ? '' : new Date(toMs).toISOString();
  /** @type {Report[]} */
  const reports = [];
  /** @type {number | undefined} */
  let restMs = fromMs;
  while (restMs !== undefined && reports.length < MAX_FIXES && !signal.aborted) {
    /** @type {Report[]} */
    const page = await get(`radios/${idOf(mark)}/history`, {
      from: new Date(restMs).toISOString(),
      to,
      limit: String(PAGE),
    });
    reports.push(...page);
    restMs = page.length < PAGE ? undefined : Date.parse(page[PAGE - 1].time) + 1;
  }
  const hasOwn = reports.some(it => it.latitude !== null && !it.coarse);
  const fixes = reports.flatMap(({ time, latitude, longitude, coarse }) =>
    latitude === null || longitude === null || (coarse && hasOwn)
      ? []
      : [{ timeMs: Date.parse(time), at: /** @type {Point} */ ([latitude, longitude]) }],
  );
  return { fixes, restMs };
}

/** As a field of the type datetime-local holds it. @param {number} timeMs */
function localTime(timeMs) {
  if (Number.isNaN(timeMs)) return '';
  return new Date(timeMs - new Date(timeMs).getTimezoneOffset() * 60000).toISOString().slice(0, 16);
}
