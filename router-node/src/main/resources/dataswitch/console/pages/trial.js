// "Where would this go?": explains a telegram, or sends it and follows it. The address holds what is typed.
/** @import {Visit} from '../types.js' */
import { change, failureOfChange, messageOf, Refused } from '../api.js';
import { chip, field, form, h, note, notify, panel, show } from '../dom.js';
import { linkWith } from '../paging.js';
import { onStatus } from '../pulse.js';
import { followTelegram } from './entries.js';

/** @typedef {{id?: string, lines: string[], all_delivered: boolean}} Told */

/** @param {Visit} visit */
export function trialPanel({ me, query, signal }) {
  const input = (/** @type {string} */ name, /** @type {import('../dom.js').Attributes} */ attributes) =>
    h('input', { name, value: query.get(name) ?? '', ...attributes });
  const sender = input('sender', { required: true, placeholder: 'an address or a name' });
  const text = input('text', { class: 'mono', placeholder: '<7034 130>Where are you?' });
  const hex = input('hex', { class: 'mono', size: '12', placeholder: '0A1F' });
  const gateway = gatewayChoice(query.get('at'), signal);
  const answer = h('div', { role: 'status' });
  let asking = new AbortController();

  /** @param {string} result `explained`, the id of what was sent, or nothing */
  const keep = result => {
    const typed = { sender: sender.value, at: gateway.value, text: text.value, hex: hex.value, result };
    history.replaceState(null, '', linkWith(typed));
  };
  const clear = () => {
    asking.abort();
    asking = new AbortController();
    answer.replaceChildren();
    return AbortSignal.any([signal, asking.signal]);
  };
  const ask = async (/** @type {'send' | 'explain'} */ verb, /** @type {string} */ from) => {
    const current = clear();
    if (verb === 'send') keep('');
    try {
      /** @type {Told} */
      const told = await change('POST', verb, { from, text: text.value, hex: hex.value });
      if (current.aborted) return told.id && notify(`The switch has taken the telegram. Its id is ${told.id}.`, 'warn');
      keep(told.id ?? 'explained');
      answer.append(...(told.id ? followed(told.id, current) : explained(told)));
    } catch (error) {
      // The sender must learn of a failed send, even after typing on or leaving the page.
      if (verb === 'send' && (current.aborted || !(error instanceof Refused))) notify(failureOfChange(error), 'bad');
      else if (!current.aborted) answer.append(note('bad', messageOf(error)));
    }
  };
  const fields = form(
    event => {
      const from = `${sender.value.trim()} ${gateway.value}`;
      if (event.submitter?.getAttribute('name') !== 'send') ask('explain', from);
      else if (confirm(`Really send it, as if it came from ${from}?`)) ask('send', from);
    },
    field('Sender', sender),
    field('Arriving at gateway', gateway),
    field('Telegram', text, true),
    field('And then, in hex', hex),
    h('button', { class: 'main', name: 'explain' }, 'Explain'),
    me.role === 'admin' && h('button', { name: 'send' }, 'Send'),
  );
  // A result belongs to what was typed when it was asked for.
  fields.addEventListener('input', () => {
    clear();
    keep('');
  });
  // A link or a reload never sends. It only follows what was sent.
  const result = query.get('result');
  if (result === 'explained') ask('explain', `${sender.value.trim()} ${gateway.value}`);
  else if (result) answer.append(...followed(result, clear()));
  return panel('Where would this go?', [fields, answer]);
}

/** @param {?string} chosen @param {AbortSignal} signal */
function gatewayChoice(chosen, signal) {
  const option = (/** @type {string} */ value, /** @type {string} */ text) =>
    h('option', { value, 'data-key': value }, text);
  const gateway = h('select', { name: 'at', required: true }, chosen && option(chosen, chosen));
  onStatus(signal, status => {
    const { value } = gateway;
    show(
      gateway,
      status.gateways.map(it => option(String(it.port), `${it.port} (${it.service}, ${it.application})`)),
    );
    if (value) gateway.value = value;
  });
  return gateway;
}

/** @param {string} id @param {AbortSignal} signal */
function followed(id, signal) {
  const copies = h('div');
  followTelegram(copies, id, signal);
  return [h('p', {}, 'The telegram has the id ', h('code', {}, id), '.'), copies];
}

/** @param {Told} told */
function explained({ lines, all_delivered: passes }) {
  return [
    h('p', {}, passes ? chip('passes every routing rule', 'faint') : chip('would not be routed in full', 'bad')),
    h('pre', {}, lines.join('\n')),
    note(
      'faint',
      'This does not say that it would arrive. A pause, a limit or a destination that is down can still stop it.',
    ),
  ];
}
