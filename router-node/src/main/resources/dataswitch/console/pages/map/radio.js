// How a radio is named and coloured, wherever the map shows it.
/** @import {Dot} from './types.js' */

// The switch counts a cluster's members by the same two ages.
export const FRESH_S = 120;
export const OLD_S = 900;

/** @param {{application: string, radio: string}} radio */
export const idOf = radio => `${encodeURIComponent(radio.application)}/${encodeURIComponent(radio.radio)}`;

/** @param {Dot} radio */
export const nameOf = radio => radio.name ?? radio.radio;

/** @param {number} ageS */
export const toneOf = ageS => (ageS < FRESH_S ? 'good' : ageS < OLD_S ? 'warn' : 'faint');

/** @param {number} metres */
export const distance = metres =>
  metres < 2000 ? `${Math.round(metres)}\u00a0m` : `${Math.round(metres / 1000)}\u00a0km`;
