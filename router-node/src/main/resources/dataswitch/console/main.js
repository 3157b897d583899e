// Signing in, the frame around the pages, and moving between them.
/** @import {Me, Status, Visit} from './types.js' */
import { get, hasToken, messageOf, Refused, repeat, useToken } from './api.js';
import { button, byId, field, form, h, panel, show } from './dom.js';
import { clock, link } from './format.js';
import * as pulse from './pulse.js';

/** A page is loaded on first use. @type {Record<string, () => Promise<{open: (visit: Visit) => unknown}>>} */
const PAGES = {
  overview: () => import('./pages/overview.js'),
  journal: () => import('./pages/journal.js'),
  traffic: () => import('./pages/traffic.js'),
  routes: () => import('./pages/routes.js'),
  map: () => import('./pages/map.js'),
  air: () => import('./pages/air.js'),
  usage: () => import('./pages/usage.js'),
};
const THEME = 'dataswitch-theme';
const darkSystem = matchMedia('(prefers-color-scheme: dark)');

/** @type {?Me} */
let me = null;
let session = new AbortController();
let visit = new AbortController();

async function enter() {
  session.abort();
  visit.abort();
  session = new AbortController();
  me = null;
  pulse.forget();
  alarm([]);
  try {
    me = await get('me');
  } catch (error) {
    return error instanceof Refused && error.status === 401 ? askForToken() : retry(error);
  }
  show(
    byId('who'),
    hasToken() && [`${me?.name} (${me?.application ?? me?.role}) `, button('Sign out', () => signIn(null))],
  );
  watchStatus(session.signal);
  return turnPage();
}

/** @param {unknown} error */
function retry(error) {
  alarm([`The console cannot start: ${messageOf(error)}.`]);
  setTimeout(enter, 3000);
}

/** @param {?string} token */
function signIn(token) {
  useToken(token);
  return enter();
}

function askForToken() {
  const token = h('input', {
    type: 'password',
    required: true,
    pattern: '\\s*[!-~]+\\s*',
    autocomplete: 'current-password',
  });
  show(byId('who'));
  byId('page').replaceChildren(
    h(
      'div',
      { class: 'login' },
      panel('Sign in', [
        hasToken() && h('p', { class: 'bad' }, 'That token is not known.'),
        form(() => signIn(token.value.trim()), field('Token', token, true), h('button', { class: 'main' }, 'Sign in')),
      ]),
    ),
  );
  useToken(null);
  token.focus();
}

/** @param {AbortSignal} signal */
function watchStatus(signal) {
  let heard = '';
  repeat(
    2000,
    signal,
    async () => {
      /** @type {Status} */
      const status = await get('status').catch(error => {
        if (error instanceof Refused && error.status === 401 && !signal.aborted) enter();
        throw error;
      });
      if (signal.aborted) return;
      heard = status.time;
      alarm(troublesOf(status));
      pulse.record(status);
    },
    message => alarm([`Out of date: ${message}.${heard && ` What is shown is from ${clock(heard)}.`}`], true),
  );
}

/** @param {Status} status */
function troublesOf(status) {
  return [
    ...status.silent_nodes.map(
      node => `Node ${node} does not answer, so its part is missing from every figure and list.`,
    ),
    ...status.nodes
      .filter(node => node.health?.may_deliver === false)
      .map(node => `Node ${node.name} has lost touch with the majority, and delivers nothing.`),
  ];
}

/** @param {string[]} troubles @param {boolean} stale */
function alarm(troubles, stale = false) {
  show(
    byId('alarms'),
    troubles.map(trouble => h('p', {}, trouble)),
  );
  document.body.classList.toggle('stale', stale);
}

async function turnPage() {
  if (!me) return;
  const [written, query] = location.hash.slice(1).split('?');
  const name = Object.hasOwn(PAGES, written) ? written : 'overview';
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  for (const tab of document.querySelectorAll('nav a')) {
    tab.ariaCurrent = tab.getAttribute('href') === `#${name}` ? 'page' : null;
    if (tab.ariaCurrent) document.title = `${tab.textContent} · dataswitch`;
  }
  const page = await PAGES[name]();
  if (signal.aborted) return;
  const root = byId('page');
  const hadFocus = root.contains(document.activeElement);
  root.replaceChildren();
  page.open({ root, me, query: new URLSearchParams(query), signal });
  if (hadFocus) root.focus();
}

function applyTheme() {
  const theme = localStorage.getItem(THEME) ?? (darkSystem.matches ? 'dark' : 'light');
  document.documentElement.dataset.theme = theme;
  byId('theme').textContent = theme === 'dark' ? 'Light' : 'Dark';
  // What is drawn on a canvas has to be drawn again.
  turnPage();
}

const search = /** @type {HTMLInputElement} */ (byId('find').querySelector('input'));
byId('find').addEventListener('submit', event => {
  event.preventDefault();
  location.hash = link('journal', { search: search.value.trim() });
  search.value = '';
});
byId('theme').addEventListener('click', () => {
  localStorage.setItem(THEME, document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark');
  applyTheme();
});
document.addEventListener('keydown', event => {
  if (event.key !== '/' || document.activeElement?.matches('input, textarea, select')) return;
  event.preventDefault();
  search.focus();
});
new ResizeObserver(() =>
  document.documentElement.style.setProperty('--frame-height', `${byId('page').offsetTop}px`),
).observe(byId('frame'));
darkSystem.addEventListener('change', applyTheme);
addEventListener('hashchange', turnPage);
applyTheme();
enter();
