// Says what is being run, from the resolved scenario.
import {byId, counted, element, say} from './page.js';

/** Each value that a key has among the groups of UEs. */
function ofGroups(keys, section, key) {
  const values = (keys.ue.groups ?? [{}]).map(group => (section === 'ue' ? group : group[section])?.[key] ?? keys[section]?.[key]);
  return [...new Set(values.filter(value => value !== undefined))].join(' or ');
}

/** Joins the phrases whose values the scenario has. Each is a value and a text, in which # stands for it. */
const phrases = (...pairs) => pairs.filter(([value]) => value).map(([value, text]) => text.replace('#', () => value)).join(', ');

function facts({scenario, set, keys, results}) {
  const {carrier, scheduler, traffic} = keys;
  const of = (section, key) => ofGroups(keys, section, key);
  return {
    Scenario: set.length ? `${scenario} with ${set.join(', ')}` : scenario,
    Radio: phrases([carrier.standard === 'nr', 'NR'], [carrier.bandwidth, '#'], [carrier.frequency, 'centred on #'],
      [carrier.subcarrier_spacing, '# subcarriers'], [carrier.tdd !== 'none' && carrier.tdd, 'TDD #'],
      [keys.bs.antennas, '# BS antennas'], [of('ue', 'antennas'), '# per UE']),
    Channel: phrases([of('channel', 'model'), '#'], [of('ue', 'speed'), 'UEs at #'], [of('ue', 'snr'), 'SNR # at the start']),
    Feedback: phrases([of('feedback', 'mode'), 'mode #'], [of('feedback', 'period'), 'a report every #'],
      [of('feedback', 'coding'), 'coding #'], [of('feedback', 'predictor'), 'predictor #']),
    Traffic: phrases([traffic?.model, '#'], [scheduler?.policy, '# scheduler'], [scheduler?.mode === 'mu', 'MU-MIMO'],
      [keys.uplink, 'uplink data']),
    Run: phrases([keys.seed, 'seed #'], [keys.time_scale, 'time scale #'], [results, 'results in #']),
  };
}

export function describe(scenario, state) {
  const {layout, traffic} = scenario.keys;
  const name = scenario.scenario.split('/').at(-1);
  document.title = `csiloop live: scenario ${name}, ${counted(state.ues.length, 'UE')} in ${counted(layout.cells, 'cell')}`;
  say('heading', document.title);
  byId('facts').replaceChildren(...Object.entries(facts(scenario)).filter(([, text]) => text)
    .flatMap(([name, text]) => [element('dt', name), element('dd', text)]));
  say('yaml', scenario.yaml);
  byId('bursty').hidden = (traffic?.model ?? 'full-buffer') === 'full-buffer';
}
