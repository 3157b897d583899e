// The emergencies that are not closed, above every page and in the tab's title.
/** @import {Emergencies, Emergency} from './types.js' */
import { attempt, change, get, LIVE_PATIENCE_MS, repeat, unreached } from './api.js';
import { button, byId, h, notify, show } from './dom.js';
import { age, clock, count } from './format.js';
import { beep } from './sound.js';

const SHOWN = 2;
/** A click that comes this soon after the rows have changed places was aimed at what was there before. */
const REACTION_MS = 700;
const timer = new Worker('console/timer.js');

let pageTitle = document.title;
let titleMark = '';
/** @type {string[]} */
let shownIds = [];
let movedMs = -Infinity;

/** @param {string} title */
export function setPageTitle(title) {
  pageTitle = title;
  document.title = titleMark + pageTitle;
}

/** @param {string} mark */
function markTitle(mark) {
  titleMark = mark;
  setPageTitle(pageTitle);
}

/** @param {number} ms */
function pauseEvenIfHidden(ms) {
  timer.postMessage(ms);
  return new Promise(done => timer.addEventListener('message', done, { once: true }));
}

/** @param {AbortSignal} signal */
export function watchEmergencies(signal) {
  /** @type {?Emergencies} */
  let known = null;
  signal.addEventListener('abort', () => draw(null, false));
  repeat(
    2000,
    signal,
    async () => {
      known = await get('emergencies', { limit: String(SHOWN) }, LIVE_PATIENCE_MS);
      if (!signal.aborted) draw(known, false);
    },
    () => draw(known, true),
    pauseEvenIfHidden,
  );
}

/** An emergency stays on show while the switch does not answer. @param {?Emergencies} known @param {boolean} stale */
function draw(known, stale) {
  const { open = 0, acknowledged = 0, warnings = [] } = known ?? {};
  const marks = [
    open > 0 && `🚨 ${count(open)} EMERGENCY`,
    open === 0 && acknowledged > 0 && `${count(acknowledged)} emergency in hand`,
    stale && 'Out of date',
  ];
  markTitle(marks.map(mark => (mark ? `${mark} · ` : '')).join(''));
  if (open > 0) beep();
  const ids = known?.emergencies.map(it => it.id) ?? [];
  if (ids.some((id, place) => id !== (shownIds[place] ?? id))) movedMs = performance.now();
  shownIds = ids;
  byId('emergencies').className = open > 0 ? 'open' : 'acknowledged';
  // A screen reader hears this when the counts change, and not every tick of an age.
  show(byId('emergency-count'), open > 0 && `Emergencies to acknowledge: ${open}`);
  show(
    byId('emergencies'),
    known?.emergencies.map(it => row(it, known.time, stale)),
    warnings.map(warning => h('p', { class: 'warning' }, warning)),
    stale && open + acknowledged === 0 && h('p', { class: 'warning' }, 'New emergencies would not be shown here now.'),
    open + acknowledged > SHOWN &&
      h('p', {}, h('a', { href: '#emergencies' }, `See all: ${count(open)} open, ${count(acknowledged)} acknowledged`)),
  );
}

/** @param {Emergency} emergency @param {string} now @param {boolean} stale */
function row(emergency, now, stale) {
  const { radio, acknowledged } = emergency;
  return h(
    'p',
    { 'data-key': emergency.id },
    h('a', { href: '#emergencies' }, h('b', {}, 'Emergency'), ' ', radio.subscriber),
    h('bdi', { class: 'name' }, radio.name),
    h('span', {}, stale ? `as of ${clock(now)}` : `${age(emergency.raised, now)} ago`),
    acknowledged
      ? h('span', {}, 'acknowledged')
      : emergency.may_act && button('Acknowledge', () => acknowledge(emergency), `Acknowledge ${radio.subscriber}`),
  );
}

/** The keyboard's focus moves with its row, but a pointer stays where it is. @param {Emergency} emergency */
function acknowledge(emergency) {
  if (performance.now() - movedMs < REACTION_MS && byId('emergencies').matches(':hover')) {
    notify('Nothing was acknowledged, because another emergency had just moved there. Look, and click again.', 'warn');
  } else {
    advance(emergency, 'acknowledge', '');
  }
}

/** @param {Emergency} emergency @param {'acknowledge' | 'close'} step @param {string} note */
export function advance({ id, radio }, step, note) {
  return attempt(async () => {
    const reach = await change('POST', `emergencies/${encodeURIComponent(id)}/${step}`, note ? { note } : {});
    return [`The emergency of ${radio.subscriber} is ${step}d.`, ...unreached(reach)];
  });
}
