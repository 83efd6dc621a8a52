// Follows the run: reads its state twice a second, says whether it is still going, and hands the state to the other modules.
import {describe} from './about.js';
import {lockControls, showControls} from './controls.js';
import {remember} from './history.js';
import {showMeasurements} from './meters.js';
import {ask, byId, fixed, say, seconds, ticks, useToken} from './page.js';

const POLL_MS = 500;
const PATIENCE_MS = 3000;
const BEHIND_SHARE = 0.25;

/** The scenario, and the `version` of the run that it was read for. */
let scenario = null;

/** Where the run was, and when it was first seen there. */
let progress = {place: '', sinceMs: 0};

const secondsSince = ms => Math.round((performance.now() - ms) / 1000);

/** The state, or an error. The scenario is read again whenever the run, its phase or its timeline is another. */
async function read() {
  const state = await ask('state');
  const version = `${state.run} ${state.state} ${state.last_change_subframe}`;
  if ('error' in state || scenario?.version === version) {
    return state;
  }
  const answer = await ask('scenario');
  if ('error' in answer) {
    return answer;
  }
  scenario = {...answer, version};
  describe(scenario, state);
  return state;
}

/** A slow request is awaited and not repeated, since each would hold one of the BS's few threads. */
async function poll() {
  const askedMs = performance.now();
  const watch = setInterval(() => {
    if (performance.now() - askedMs >= PATIENCE_MS) {
      showLost(`No answer for ${secondsSince(askedMs)} s: the BS is frozen, too busy or out of reach.`);
    }
  }, POLL_MS);
  const state = await read();
  clearInterval(watch);
  if (state.status === 401) {
    askForToken(byId('login').dataset.tried ? 'That is not the token.' : '');
    return;
  }
  setTimeout(poll, POLL_MS);
  if ('error' in state) {
    showLost(state.status ? `No reading: ${state.error}.` : 'The run is over, or the BS can no longer be reached.');
  } else {
    show(state);
  }
}

function showLost(why) {
  say('status', scenario ? `${why} These are its last readings.` : why, true);
  byId('run').classList.add('stale');
  lockControls();
}

function askForToken(complaint) {
  say('status', complaint, complaint !== '');
  say('clock', '');
  byId('run').hidden = true;
  byId('login').hidden = false;
  byId('token').focus();
}

function isStalled(state) {
  const place = `${state.run} ${state.state} ${ticks(state)}`;
  if (place !== progress.place) {
    progress = {place, sinceMs: performance.now()};
  }
  return state.state === 'running' && performance.now() - progress.sinceMs >= PATIENCE_MS;
}

function activity(state) {
  if (state.state !== 'running') {
    return state.ues.every(ue => ue.attached) ? 'Getting ready to start.' : 'Waiting for UEs to attach.';
  }
  const doing = state.subframe <= state.warmup_subframes ? 'Warming up' : 'Running';
  return `${doing} in ${state.clock === 'realtime' ? 'real time' : 'lockstep'}.`;
}

function showStatus(state, recent) {
  const stalled = isStalled(state);
  const behind = !stalled && recent?.missed_deadlines > BEHIND_SHARE * recent?.ticks;
  say('status', [
    stalled ? `Stalled for ${secondsSince(progress.sinceMs)} s: the BS is waiting for a UE host.` : activity(state),
    state.degraded && 'A UE host was lost, so the run is degraded.',
    behind && 'The machine is not keeping up, which adds to the age; try a lower time_scale.',
  ].filter(Boolean).join(' '), stalled || behind || state.degraded);
  const drops = Number(scenario.keys.layout.drops);
  say('clock', (drops > 1 ? `Drop ${state.drop + 1} of ${drops}, ` : '')
    + `${fixed(seconds(state.subframe, state), 1)} of ${fixed(seconds(state.subframes_per_drop, state), 1)} s`);
}

function show(state) {
  const history = remember(state, scenario);
  showStatus(state, history.readings.at(-1)?.growth);
  byId('run').hidden = false;
  byId('run').classList.remove('stale');
  showMeasurements(history, scenario, state);
  showControls(state);
}

byId('login').addEventListener('submit', event => {
  event.preventDefault();
  const token = byId('token').value.trim();
  byId('token').value = '';
  if (/^[ -~]+$/.test(token)) {
    useToken(token);
    byId('login').dataset.tried = 'yes';
    byId('login').hidden = true;
    poll();
  } else {
    askForToken('A browser can send only a token of printable ASCII characters.');
  }
});

poll();
