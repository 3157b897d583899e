import { remember } from '../../format.js';

/** What the operator has chosen on the map. It lives in the page's address, where an empty value is left out. */
export class Choices {
  /** @param {URLSearchParams} query @param {AbortSignal} signal */
  constructor(query, signal) {
    // Links of release 0.1.0 call the search "subscriber".
    const { subscriber = '', ...rest } = Object.fromEntries(query);
    /** @type {Record<string, string>} */
    this.values = { search: subscriber, ...rest };
    this.signal = signal;
    this.address = location.hash;
  }

  /** @param {string} name */
  get(name) {
    return this.values[name] ?? '';
  }

  /** @param {Record<string, string>} changes @param {boolean} asStep whether Back undoes them */
  set(changes, asStep = false) {
    Object.assign(this.values, changes);
    // After Back, the address belongs to the next visit a moment before this visit is told that it has ended.
    if (this.signal.aborted || location.hash !== this.address) return;
    remember('map', this.values, asStep);
    this.address = location.hash;
  }
}
