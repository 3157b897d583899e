// The emergencies that are open or acknowledged, and those that were closed.
/** @import {Act, Emergencies, Emergency, Visit} from '../types.js' */
import { get, keepShown } from '../api.js';
import { chip, faint, field, form, h, note, panel } from '../dom.js';
import { advance } from '../emergency-banner.js';
import { age, clock, count, link, subscriberLink } from '../format.js';
import { nextLink } from '../paging.js';

const TONES = /** @type {const} */ ({ open: 'bad', acknowledged: 'warn', closed: 'faint' });

/** Notes not yet sent, by emergency. They outlive a colleague's acknowledgement and a failed poll. @type {Map<string, string>} */
const drafts = new Map();

/** @param {Visit} visit */
export function open({ root, query, signal }) {
  const [active, closed] = [h('div'), h('div')];
  const subscriber = query.get('subscriber') ?? '';
  if (subscriber) {
    root.append(note('warn', `Only those of ${subscriber}. `, h('a', { href: '#emergencies' }, 'Show all')));
  }
  root.append(h('div', { class: 'columns' }, panel('Open and acknowledged', active), panel('Closed', closed)));
  for (const [element, state] of /** @type {const} */ ([
    [active, 'active'],
    [closed, 'closed'],
  ])) {
    const cursor = query.get(state) ?? '';
    const empty = cursor ? 'There are no more.' : 'There are none.';
    keepShown(element, 2000, signal, async () => {
      /** @type {Emergencies} */
      const answer = await get('emergencies', { state, subscriber, limit: '50', cursor });
      return [emergencyList(answer, empty), nextLink('More emergencies', answer.next, state)];
    });
  }
}

/** @param {Emergencies} answer @param {string} empty */
export function emergencyList({ emergencies, time }, empty) {
  return emergencies.length === 0 ? [note('faint', empty)] : emergencies.map(it => entry(it, time));
}

/** @param {Emergency} emergency @param {string} now */
function entry(emergency, now) {
  const { radio, raised, reports, last_report: last, telegram_id: id } = emergency;
  return h(
    'div',
    { class: 'entry', 'data-key': `${emergency.id} ${emergency.state}` },
    h(
      'div',
      { class: 'head' },
      h('b', {}, subscriberLink(radio)),
      faint(emergency.application),
      emergency.blocked && chip('blocked radio', 'warn'),
      chip(emergency.state, TONES[emergency.state]),
    ),
    h(
      'p',
      {},
      `Raised at ${clock(raised)}, ${age(raised, now)} ago, by `,
      id ? h('a', { href: link('journal', { search: id }) }, emergency.detail) : emergency.detail,
      reports > 1 ? `. Reported ${count(reports)} times, last ${age(last, now)} ago.` : '.',
    ),
    positionOf(emergency, now),
    actOf('Acknowledged', emergency.acknowledged),
    actOf('Closed', emergency.closed),
    emergency.may_act && emergency.state !== 'closed' && nextStep(emergency),
  );
}

/** @param {Emergency} emergency @param {string} now */
function positionOf({ position, radio, application, raised }, now) {
  if (!position) return note('warn', 'Its position is not known.');
  const isOlder = Date.parse(raised) - Date.parse(position.time) > 60000;
  return h(
    'p',
    { class: isOlder ? 'warn' : undefined },
    h(
      'a',
      { href: link('map', { radio: radio.subscriber, application }) },
      position.at.map(it => it.toFixed(5)).join(', '),
    ),
    `, a fix of ${age(position.time, now)} ago`,
    isOlder ? `. That was ${age(position.time, raised)} before the emergency.` : '.',
  );
}

/** @param {string} verb @param {?Act} act */
function actOf(verb, act) {
  return (
    act && note('faint', `${verb} at ${clock(act.time)} by ${act.by}`, act.note ? [': ', h('bdi', {}, act.note)] : '.')
  );
}

/** @param {Emergency} emergency */
function nextStep(emergency) {
  const step = emergency.state === 'open' ? 'acknowledge' : 'close';
  const text = step === 'close' ? 'Close' : 'Acknowledge';
  const remark = h('input', { name: 'note', autocomplete: 'off', value: drafts.get(emergency.id) });
  remark.oninput = () => drafts.set(emergency.id, remark.value);
  return form(
    () => {
      if (step === 'close' && !confirm(`Close the emergency of ${emergency.radio.subscriber}, on every screen?`))
        return;
      drafts.delete(emergency.id);
      advance(emergency, step, remark.value.trim());
    },
    field('Note', remark, true),
    h('button', { class: 'main', 'aria-label': `${text} ${emergency.radio.subscriber}` }, text),
  );
}
