// What the page remembers of a run. It is kept in the tab's session storage, so that it outlives a reload.
import {seconds, ticks} from './page.js';

const KEPT_READINGS = 120;
const KEPT_SPANS = 8;
const STORAGE_KEY = 'csiloop-history';

/**
 * A `growth` is what the run's totals gained in some time. Its `subframes` are those whose outcomes are in, which can lag
 * behind its `ticks`, those that were sent.
 *
 * - `last` is the latest state.
 * - `readings` have the growth from each state to the next.
 * - `spans` have the growth over each time in which no setting changed. The newest is `open` while that lasts.
 * - `ueBits` is what each UE received in the latest reading.
 */
const fresh = state => ({last: state, readings: [], spans: [], open: false, ueBits: []});

// A browser may forbid the storage, or find it full. The page then works as ever, but forgets on a reload.
function load() {
  try {
    return JSON.parse(sessionStorage.getItem(STORAGE_KEY));
  } catch {
    return null;
  }
}

function save() {
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(history));
  } catch (problem) {
    console.info('A reload will lose the curves.', problem);
  }
}

let history = load();

/** The times of the timeline's entries, live changes included, from one time to another. Each drop repeats them. */
export function changesBetween(fromS, toS, scenario, state) {
  const dropS = seconds(state.subframes_per_drop, state);
  const timesS = [];
  for (let drop = Math.floor(fromS / dropS); drop * dropS <= toS; drop++) {
    timesS.push(...scenario.keys.timeline.map(entry => drop * dropS + parseFloat(entry.at) / 1000));
  }
  return timesS.filter(timeS => timeS >= fromS && timeS <= toS);
}

const settings = state => state.ues.map(({attached, codebook, delay_ms, loss, bit_error_rate}) =>
  ({attached, codebook, delay_ms, loss, bit_error_rate}));

const combined = (a, b, operation) => Object.fromEntries(Object.keys(a).map(key => [key, operation(a[key], b[key])]));

/** A reading in which something changed belongs to no span. */
function extendSpans(growth, state, scenario) {
  const [fromS, toS] = [history.last, state].map(each => seconds(ticks(each), state));
  const steady = changesBetween(fromS, toS, scenario, state).length === 0
    && JSON.stringify(settings(history.last)) === JSON.stringify(settings(state));
  if (steady && history.open) {
    const span = history.spans.at(-1);
    Object.assign(span, {toS, growth: combined(span.growth, growth, (sum, more) => sum + more)});
  } else if (steady) {
    history.spans = [...history.spans, {fromS, toS, growth, ues: settings(state)}].slice(-KEPT_SPANS);
  }
  history.open = steady;
}

/** Adds a state to the history of its run, and returns that. */
export function remember(state, scenario) {
  if (history?.last.run !== state.run || history.last.totals.subframes === 0) {
    history = fresh(state);
  } else if (state.totals.subframes > history.last.totals.subframes) {
    const {last} = history;
    const growth = {...combined(state.totals, last.totals, (now, before) => now - before), ticks: ticks(state) - ticks(last)};
    history.readings = [...history.readings, {timeS: seconds(ticks(state), state), growth}].slice(-KEPT_READINGS);
    history.ueBits = state.ues.map(ue => ue.delivered_bits - last.ues[ue.id].delivered_bits);
    extendSpans(growth, state, scenario);
    history.last = state;
  }
  save();
  return history;
}
