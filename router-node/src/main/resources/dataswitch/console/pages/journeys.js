/** @import {Step} from '../types.js' */

/** @typedef {{key: string, ids: string[], steps: Step[]}} Journey */

const MAX_JOURNEYS = 100;
/** Limits a telegram's steps, since each member of a large group sends a report. */
const MAX_STEPS = 200;

/** The steps of a trace, grouped by telegram. Steps from different nodes may come in any order. */
export class Journeys {
  /** Newest first. @type {Journey[]} */
  shown = [];
  #changed = false;
  #made = 0;

  /** @param {Step} step @param {boolean} onlyIfKnown */
  add(step, onlyIfKnown) {
    const ids = [step.journey, step.continues].filter(id => id !== null);
    const parts = this.shown.filter(known => known.ids.some(id => ids.includes(id)));
    if (parts.length === 0 && onlyIfKnown) return;
    const journey = parts.pop() ?? this.#start();
    journey.ids = [...new Set([...journey.ids, ...ids, ...parts.flatMap(part => part.ids)])];
    journey.steps = [...journey.steps, ...parts.flatMap(part => part.steps), step]
      .sort((a, b) => Number(b.step === 'arrived') - Number(a.step === 'arrived') || a.time.localeCompare(b.time))
      .slice(0, MAX_STEPS);
    this.shown = this.shown.filter(known => !parts.includes(known)).slice(0, MAX_JOURNEYS);
    this.#changed = true;
  }

  #start() {
    /** @type {Journey} */
    const journey = { key: String(this.#made++), ids: [], steps: [] };
    this.shown.unshift(journey);
    return journey;
  }

  /** Whether there is anything new since the last call. */
  takeChange() {
    const changed = this.#changed;
    this.#changed = false;
    return changed;
  }
}
