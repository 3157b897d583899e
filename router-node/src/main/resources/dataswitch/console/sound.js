// The alarm sound. Whether it is wanted is kept in the browser, for all its tabs.
import { byId } from './dom.js';

const SOUND = 'dataswitch-sound';
/** @type {?AudioContext} */
let audio = null;
let isPageUsed = false;

const isWanted = () => localStorage.getItem(SOUND) === 'on';

/** A browser plays nothing until someone has used the page, so the button must not say "on" before that. */
function showState() {
  const isSilent = isWanted() && audio?.state !== 'running';
  const cause = isPageUsed ? 'cannot play' : 'click to allow';
  byId('sound').textContent = isSilent ? `Sound: ${cause}` : `Sound ${isWanted() ? 'on' : 'off'}`;
  byId('sound').className = isSilent ? 'bad' : '';
}

function allow() {
  if (isWanted()) {
    audio ??= Object.assign(new AudioContext(), { onstatechange: showState });
    audio.resume();
  }
  showState();
}

/** Two short tones, if sound is on. */
export function beep() {
  if (!isWanted() || audio?.state !== 'running') return;
  const now = audio.currentTime;
  const tone = new OscillatorNode(audio, { type: 'square', frequency: 880 });
  tone.frequency.setValueAtTime(660, now + 0.25);
  tone.connect(new GainNode(audio, { gain: 0.15 })).connect(audio.destination);
  tone.start(now);
  tone.stop(now + 0.5);
}

export function offerSound() {
  byId('sound').addEventListener('click', () => {
    const isOn = isWanted() && (isPageUsed || audio?.state === 'running');
    localStorage.setItem(SOUND, isOn ? 'off' : 'on');
  });
  const onUse = () => {
    isPageUsed = true;
    allow();
  };
  // These run after the button's own listener.
  addEventListener('click', onUse);
  addEventListener('keydown', event => event.target === byId('sound') || onUse());
  addEventListener('storage', allow);
  allow();
}
