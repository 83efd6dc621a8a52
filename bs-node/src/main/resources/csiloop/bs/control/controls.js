// The controls. Each shows the run's own setting, except while the user moves it or a change of it is on its way.
import {ask, byId, fixed, percent, say, seconds} from './page.js';

const ERROR_RATES = [0, 0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1];

// `key` is a UE's setting in the state, `place` turns a setting into the control's position, and `setting` does the reverse.
const DELAY = {id: 'delay', name: 'Delay', key: 'delay_ms', place: ms => ms, setting: Number,
  label: ms => `${ms} ms`, request: ms => ({delay: `${ms}ms`})};
const SLIDERS = [
  DELAY,
  {id: 'loss', name: 'Loss', key: 'loss', place: share => 100 * share, setting: place => place / 100,
    label: share => `${percent(share)}%`, request: share => ({loss: share})},
  {id: 'errors', name: 'Bit error rate', key: 'bit_error_rate', place: rate => ERROR_RATES.findLastIndex(step => step <= rate),
    setting: place => ERROR_RATES[place], label: rate => `${percent(rate)}%`, request: rate => ({bit_error_rate: rate})},
];
const CODEBOOK = {id: 'codebook', name: 'Codebook', key: 'codebook', place: name => name, setting: name => name,
  label: name => name, request: name => ({codebook: name})};
export const CONTROLS = [...SLIDERS, CODEBOOK];

let state = null;
let usable = false;

/** The sliders that have been moved, and not yet let go. */
const moving = new Set();

/** What the user has asked for and the run does not show yet, oldest first. Each gains a `subframe` once the BS has agreed. */
let changes = [];
let sending = false;

/** What the BS would accept, for each subject that it has been asked about. */
const offers = new Map();

const target = () => byId('target').value;
const chosenUes = () => state.ues.filter(ue => target() === 'all' || String(ue.id) === target());
const subject = () => JSON.stringify([state.run, target(), state.hosts.map(host => host.address)]);
const settingsOf = (control, ues) => [...new Set(ues.map(ue => ue[control.key]))].filter(setting => setting !== undefined);

/** The setting that these UEs share, or else the range of theirs. */
export function summary(control, ues) {
  const settings = settingsOf(control, ues);
  if (settings.length <= 1) {
    return settings.map(control.label)[0] ?? '–';
  }
  return control === CODEBOOK ? 'mixed' : `${control.label(Math.min(...settings))} to ${control.label(Math.max(...settings))}`;
}

/** Asks the BS which controls and codebooks the run allows, so that the page offers nothing that is always refused. */
async function findOffer(key, ues, chosen) {
  const offer = {reasons: new Map(), codebooks: []};
  offers.set(key, offer);
  const reasonAgainst = async (control, setting) => {
    const verdict = await ask('check', {ues, ...control.request(setting)});
    if ('error' in verdict && verdict.status !== 500) {
      // The BS could not answer just now, so it is asked again.
      offers.delete(key);
    }
    return verdict.error ?? verdict.reason ?? '';
  };
  for (const slider of SLIDERS) {
    // The present setting is a safe one to ask about, but for a delay of 0 and the total loss of an outage.
    const present = Math.max(0, ...settingsOf(slider, chosen));
    const setting = slider === DELAY ? Math.max(present, shortestDelayMs(chosen)) : present < 1 ? present : 0;
    offer.reasons.set(slider, await reasonAgainst(slider, setting));
  }
  const reasons = [];
  for (const name of state.codebooks) {
    reasons.push(await reasonAgainst(CODEBOOK, name));
  }
  offer.codebooks = state.codebooks.filter((_, i) => reasons[i] === '');
  offer.reasons.set(CODEBOOK, offer.codebooks.length > 0 ? '' : reasons[0] ?? 'no other codebook fits these antennas');
}

const shortestDelayMs = ues => Math.max(...ues.map(ue => ue.min_delay_ms));

/** Leaves a list alone if it is right, since rebuilding would close it under the pointer. */
function list(select, values, text = value => value) {
  if (values.join() !== [...select.options].map(option => option.value).join()) {
    select.replaceChildren(...values.map(value => new Option(text(value), value)));
  }
}

function showValue(control, text) {
  say(`${control.id}-value`, text);
  byId(control.id).ariaValueText = text;
}

function showSetting(control) {
  const wanted = changes.findLast(change => change.control === control && ['all', target()].includes(change.ues));
  const ues = wanted ? [{[control.key]: wanted.setting}] : chosenUes();
  const settings = settingsOf(control, ues);
  if (control === CODEBOOK) {
    byId(control.id).value = summary(control, ues);
  } else {
    byId(control.id).value = control.place(Math.max(0, ...settings));
    showValue(control, summary(control, ues));
  }
}

function listCodebooks(offered) {
  const present = summary(CODEBOOK, chosenUes());
  list(byId('codebook'), offered.includes(present) ? offered : [present, ...offered]);
  byId('codebook').options[0].disabled = !offered.includes(present);
}

function render() {
  list(byId('target'), ['all', ...state.ues.map(ue => String(ue.id))], ues => ues === 'all' ? 'all UEs' : `UE ${ues}`);
  if (usable && !offers.has(subject())) {
    findOffer(subject(), target(), chosenUes());
  }
  const offer = offers.get(subject());
  Object.assign(byId('delay'), {min: shortestDelayMs(chosenUes()), step: seconds(1000, state)});
  listCodebooks(offer?.codebooks ?? []);
  const reasons = CONTROLS.map(control => offer?.reasons.get(control));
  CONTROLS.forEach((control, i) => {
    byId(control.id).disabled = !usable || reasons[i] !== '';
    say(`${control.id}-reason`, usable && reasons[i] && reasons.indexOf(reasons[i]) === i ? `Cannot change: ${reasons[i]}.` : '');
    if (!moving.has(control)) {
      showSetting(control);
    }
  });
}

export function showControls(now) {
  changes = changes.filter(change => now.run === state.run && !(change.subframe <= now.subframe));
  state = now;
  usable = true;
  render();
}

/** For a run that cannot be reached. The controls go back to what it last said, and wait for the next state. */
export function lockControls() {
  usable = false;
  moving.clear();
  changes = [];
  if (state) {
    render();
  }
}

/** One at a time, since the BS could take up parallel requests in any order. */
async function sendChanges() {
  sending = true;
  for (let change; (change = changes.find(each => !each.sent));) {
    change.sent = true;
    const answer = await ask('control', {ues: change.ues, ...change.control.request(change.setting)});
    if ('error' in answer) {
      changes = changes.filter(each => each !== change);
      say('answer', `Refused: ${answer.error}.`, true);
    } else {
      change.subframe = answer.subframe;
      say('answer', `${change.control.name} is ${change.control.label(change.setting)} from ${fixed(seconds(answer.subframe, state), 3)} s.`);
    }
    render();
  }
  sending = false;
}

/** Asks for the setting at which a control stands. That replaces any step on the way there that is still unsent. */
function request(control) {
  const setting = control.setting(byId(control.id).value);
  changes = changes.filter(change => change.sent || change.control !== control || change.ues !== target());
  if (changes.some(change => change.control === control) || chosenUes().some(ue => ue[control.key] !== setting)) {
    changes.push({control, setting, ues: target()});
  }
  if (!sending) {
    sendChanges();
  }
}

for (const slider of SLIDERS) {
  const input = byId(slider.id);
  input.addEventListener('input', () => {
    moving.add(slider);
    showValue(slider, slider.label(slider.setting(input.value)));
  });
  // A slider that is dragged back to where it was fires no change.
  for (const event of ['change', 'pointerup', 'touchend', 'blur']) {
    input.addEventListener(event, () => moving.delete(slider) && request(slider));
  }
}

byId('codebook').addEventListener('change', () => request(CODEBOOK));
byId('target').addEventListener('change', render);
