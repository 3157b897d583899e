// Building the page. Text only ever goes in as text nodes: nothing here or elsewhere parses markup.

/** @typedef {Node | string | number | null | undefined | false} Leaf */
/** @typedef {Leaf | (Leaf | Leaf[])[]} Content */
/** @typedef {Record<string, string | boolean | undefined | (() => unknown)>} Attributes */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes a function is the element's click handler
 * @param {Content[]} content
 */
export function h(tag, attributes = {}, ...content) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.onclick = value;
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : value);
  }
  element.append(...nodesOf(content));
  return element;
}

/** @param {Content[]} content */
function nodesOf(content) {
  return content
    .flat(2)
    .filter(leaf => leaf !== null && leaf !== undefined && leaf !== false)
    .map(leaf => (leaf instanceof Node ? leaf : document.createTextNode(String(leaf))));
}

/**
 * Changes only what differs, so that a refresh keeps the focus, a selection and what is unfolded.
 * Children with a `data-key` keep their identity when their order changes.
 * @param {Element} parent
 * @param {Content[]} content
 */
export function show(parent, ...content) {
  const focused = document.activeElement;
  mend(parent, nodesOf(content));
  if (focused instanceof HTMLElement && focused.isConnected && focused !== document.activeElement) {
    focused.focus({ preventScroll: true });
  }
}

/** @param {Element} parent @param {Node[]} wanted */
function mend(parent, wanted) {
  const keyOf = (/** @type {Node} */ node) => (node instanceof HTMLElement ? node.dataset.key : undefined);
  const keyed = new Map([...parent.childNodes].map(node => [keyOf(node), node]));
  wanted.forEach((fresh, index) => {
    const here = parent.childNodes[index] ?? null;
    const old = keyOf(fresh) === undefined ? here : keyed.get(keyOf(fresh));
    keyed.delete(keyOf(fresh));
    const kept = old && old.nodeName === fresh.nodeName && keyOf(old) === keyOf(fresh) ? update(old, fresh) : fresh;
    if (kept !== here) parent.insertBefore(kept, here);
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove();
}

/** @param {Node} old @param {Node} fresh */
function update(old, fresh) {
  if (old instanceof HTMLElement && fresh instanceof HTMLElement) {
    for (const name of old.getAttributeNames()) {
      if (name !== 'open' && !fresh.hasAttribute(name)) old.removeAttribute(name);
    }
    for (const { name, value } of fresh.attributes) {
      if (old.getAttribute(name) !== value) old.setAttribute(name, value);
    }
    old.onclick = fresh.onclick;
    mend(old, [...fresh.childNodes]);
  } else if (old.nodeValue !== fresh.nodeValue) {
    old.nodeValue = fresh.nodeValue;
  }
  return old;
}

/** @param {string} title @param {Content} content @param {Content} tools */
export function panel(title, content, tools = null) {
  return h(
    'section',
    { class: 'panel', 'aria-label': title },
    h('div', { class: 'title' }, h('h2', {}, title), tools),
    content,
  );
}

/**
 * @template Row
 * @param {Row[]} rows
 * @param {(row: Row) => string} key
 * @param {[string, (row: Row) => Content, 'number'?][]} columns heading, cell, and whether it is set to the right
 * @param {string} empty
 */
export function table(rows, key, columns, empty) {
  if (rows.length === 0) return faint(empty);
  return h(
    'div',
    { class: 'scroll', tabindex: '0' },
    h(
      'table',
      {},
      h(
        'thead',
        {},
        h(
          'tr',
          {},
          columns.map(([heading, , kind]) =>
            h('th', { scope: 'col', class: kind }, heading || h('span', { class: 'unseen' }, 'Action')),
          ),
        ),
      ),
      h(
        'tbody',
        {},
        rows.map(row =>
          h(
            'tr',
            { 'data-key': key(row) },
            columns.map(([, cell, kind]) => h('td', { class: kind }, cell(row))),
          ),
        ),
      ),
    ),
  );
}

/** @param {Content[]} content */
export function faint(...content) {
  return h('span', { class: 'faint' }, ...content);
}

/** A sentence in a colour. @param {'good' | 'warn' | 'bad' | 'faint'} tone @param {Content[]} content */
export function note(tone, ...content) {
  return h('p', { class: tone }, ...content);
}

/** @param {string} text @param {'good' | 'warn' | 'bad' | 'faint'} tone */
export function chip(text, tone) {
  return h('span', { class: `chip ${tone}` }, text);
}

/** @param {string} text @param {() => unknown} action @param {string} [label] for those who cannot see its row */
export function button(text, action, label) {
  return h('button', { type: 'button', 'aria-label': label, onclick: action }, text);
}

/** @param {string} text @param {HTMLElement} control @param {boolean} wide */
export function field(text, control, wide = false) {
  return h('label', { class: wide ? 'wide' : undefined }, text, control);
}

/**
 * @param {string} name @param {(string | [string, string])[]} options a value, or a value and its text
 * @param {?string} chosen
 */
export function select(name, options, chosen) {
  return h(
    'select',
    { name },
    options
      .map(option => (typeof option === 'string' ? [option, option] : option))
      .map(([value, text]) => h('option', { value, selected: value === chosen }, text)),
  );
}

/** @param {(event: SubmitEvent) => unknown} submitted @param {Content[]} content */
export function form(submitted, ...content) {
  const element = h('form', { class: 'fields' }, ...content);
  element.addEventListener('submit', event => {
    event.preventDefault();
    submitted(event);
  });
  return element;
}

/**
 * A form whose values live in the page's address.
 * @param {() => string} addressOf the address for the form's present values
 * @param {() => unknown} askAgain runs if that is the address of this page already
 * @param {Content[]} controls
 */
export function filterForm(addressOf, askAgain, ...controls) {
  const apply = () => {
    const address = addressOf();
    if (address === location.hash) askAgain();
    else location.hash = address;
  };
  return h('div', { class: 'panel' }, form(apply, ...controls));
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** A colour of the present theme, for what is drawn on a canvas. @param {string} name */
export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

let noticeTimer = 0;

/** A success goes away by itself. A warning or a failure stays until it is closed. @param {string} text @param {'good' | 'warn' | 'bad'} tone */
export function notify(text, tone = 'good') {
  const close = () => byId('notice').replaceChildren();
  byId('notice').replaceChildren(
    h('div', { class: tone }, h('p', { tabindex: '0' }, text), button('Close', close, 'Close the notice')),
  );
  clearTimeout(noticeTimer);
  if (tone === 'good') noticeTimer = setTimeout(close, 4000 + 60 * text.length);
}
