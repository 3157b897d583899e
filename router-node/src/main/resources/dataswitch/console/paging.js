// Long lists, page by page. The page that is shown lives in the address.
import { faint, h } from './dom.js';
import { count, link } from './format.js';

/** The address of the present page, with these parameters changed. @param {Record<string, string>} changes */
export function linkWith(changes) {
  const [page, query] = location.hash.slice(1).split('?');
  return link(page || 'overview', { ...Object.fromEntries(new URLSearchParams(query)), ...changes });
}

/** One page of a list whose length is known. */
export class Page {
  /** @param {URLSearchParams} query @param {string} parameter holds the offset @param {number} size */
  constructor(query, parameter, size) {
    this.parameter = parameter;
    this.size = size;
    this.offset = Number(/^\d{1,9}$/.exec(query.get(parameter) ?? '')?.[0] ?? 0);
  }

  /** For a list that the switch cuts into pages. */
  get query() {
    return { offset: String(this.offset), limit: String(this.size) };
  }

  /** A list that has shrunk shows its last page, and so does not look empty. @template Row @param {Row[]} all */
  of(all) {
    if (this.offset >= all.length) this.offset = this.#lastOffset(all.length);
    return all.slice(this.offset, this.offset + this.size);
  }

  /** @param {number} total */
  #lastOffset(total) {
    return Math.max(0, Math.ceil(total / this.size) - 1) * this.size;
  }

  /** @param {number} total */
  links(total) {
    const { offset, size } = this;
    if (offset === 0 && total <= size) return null;
    const lastOffset = this.#lastOffset(total);
    const to = (/** @type {string} */ text, /** @type {number} */ first) =>
      h('a', { href: linkWith({ [this.parameter]: first > 0 ? String(first) : '' }), 'data-key': text }, text);
    return h(
      'p',
      { class: 'pages' },
      faint(
        offset < total
          ? `${count(offset + 1)} to ${count(Math.min(total, offset + size))} of ${count(total)}`
          : `The list ends at ${count(total)}.`,
      ),
      offset > 0 && to('Previous', Math.min(offset - size, lastOffset)),
      offset + size < total && to('Next', offset + size),
      offset + size < lastOffset && to('Last', lastOffset),
    );
  }
}

/** For a list that the switch continues from a cursor. @param {string} text @param {?string} next */
export function nextLink(text, next, parameter = 'cursor') {
  const isFirst = !new URLSearchParams(location.hash.split('?')[1]).get(parameter);
  if (isFirst && !next) return null;
  return h(
    'p',
    { class: 'pages' },
    next && h('a', { href: linkWith({ [parameter]: next }), 'data-key': 'next' }, text),
    !isFirst && h('a', { href: linkWith({ [parameter]: '' }), 'data-key': 'first' }, 'Back to the first'),
  );
}
