// The curves, and the tables of what was measured.
import {CONTROLS, summary} from './controls.js';
import {changesBetween} from './history.js';
import {byId, fill, fixed, percent, seconds} from './page.js';

const FRAME = {left: 44, width: 270, bottom: 108, height: 100};

const mbps = (bits, growth, state) => bits / seconds(growth.subframes, state) / 1e6;
const hasUplink = state => state.totals.uplink_blocks > 0;
const hasDownlink = state => state.totals.new_blocks > 0 || !hasUplink(state);
const inRealTime = state => state.clock === 'realtime';

// Each value comes from d, a growth of the totals. Those that are `compared` stand above the table of spans, and have a column in it.
const METERS = [
  {id: 'throughput', name: 'Downlink', unit: 'Mbit/s', applies: hasDownlink, compared: true,
    value: (d, state) => mbps(d.delivered_bits, d, state),
    meaning: 'The data that reached the UEs, summed over all cells.'},
  {id: 'uplink', name: 'Uplink', unit: 'Mbit/s', applies: hasUplink, compared: true,
    value: (d, state) => mbps(d.uplink_delivered_bits, d, state),
    meaning: 'The data that reached the BS.'},
  {id: 'age', name: 'CQI age', unit: 'ms', applies: hasDownlink, compared: true,
    value: d => d.age_sum_ms / d.age_samples,
    meaning: 'How long ago, on average, a UE measured the channel quality indicator (CQI) that the BS holds. '
      + 'It is the delay plus the time since that report arrived.'},
  {id: 'bler', name: 'Failed blocks', unit: '%', applies: hasDownlink, compared: true,
    value: d => 100 * d.new_blocks_failed / d.new_blocks,
    meaning: 'Downlink blocks that did not decode at the first attempt.'},
  {id: 'lost', name: 'Lost reports', unit: '%', applies: hasDownlink,
    value: d => 100 * d.reports_lost / d.reports_sent,
    meaning: 'Reports that never reached the BS, which goes on with an older one.'},
  {id: 'wrong', name: 'Damaged reports', unit: '%', applies: hasDownlink,
    value: d => 100 * (d.reports_corrupted + d.reports_rejected) / d.reports_sent,
    meaning: 'Reports that the BS accepted with a wrong field, or had to reject.'},
  {id: 'missed', name: 'Missed deadlines', unit: '%', applies: inRealTime,
    value: d => 100 * d.missed_deadlines / d.ticks,
    meaning: 'Subframes that the BS sent only after the next was due, because its machine was too slow or too busy.'},
  {id: 'late', name: 'Late reports', unit: 'per s', applies: inRealTime,
    value: (d, state) => d.late_reports / seconds(d.ticks, state),
    meaning: 'Reports that the real network or a slow host held up for longer than the delay that you set.'},
];

/** 1, 2 or 5 times a power of ten. */
function roundTop(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * [1, 2, 5, 10].find(step => step * decade >= value);
}

function draw(meter, readings, scenario, state) {
  const part = selector => byId(meter.id).querySelector(selector);
  const values = readings.map(reading => meter.value(reading.growth, state));
  const top = roundTop(Math.max(1, ...values.filter(Number.isFinite)));
  const fromS = readings[0]?.timeS ?? 0;
  const nowS = readings.at(-1)?.timeS ?? 0;
  const toS = Math.max(nowS, fromS + 1);
  const across = timeS => FRAME.left + FRAME.width * (timeS - fromS) / (toS - fromS);
  // A reading without blocks or reports leaves a gap. The line of no length shows a value between two gaps as a dot.
  const stroke = (value, i) => {
    const point = `${across(readings[i].timeS)} ${FRAME.bottom - FRAME.height * value / top}`;
    return Number.isFinite(values[i - 1]) ? `L${point}` : `M${point}h0`;
  };
  part('output').textContent = fixed(values.at(-1), 1);
  part('.curve').setAttribute('d', values.map((value, i) => Number.isFinite(value) ? stroke(value, i) : '').join(''));
  part('.changes').setAttribute('d', changesBetween(fromS, nowS, scenario, state)
    .map(timeS => `M${across(timeS)} ${FRAME.bottom}v-${FRAME.height}`).join(''));
  part('.top').textContent = top;
  part('.middle').textContent = top / 2;
  part('.from').textContent = `${fixed(fromS, 1)} s`;
  part('.to').textContent = `${fixed(toS, 1)} s`;
}

function compare(spans, state) {
  const meters = METERS.filter(meter => meter.compared && meter.applies(state));
  fill('span-names', [['Time (s)', ...meters.map(meter => `${meter.name} (${meter.unit})`), ...CONTROLS.map(each => each.name)]], 'th');
  fill('spans', spans.toReversed().map(span => [
    `${fixed(span.fromS, 1)} to ${fixed(span.toS, 1)}`,
    ...meters.map(meter => fixed(meter.value(span.growth, state), 1)),
    ...CONTROLS.map(control => summary(control, span.ues))]));
}

export function showMeasurements({readings, spans, ueBits}, scenario, state) {
  for (const meter of METERS) {
    byId(meter.id).hidden = !meter.applies(state);
    draw(meter, readings, scenario, state);
  }
  compare(spans, state);
  const recent = readings.at(-1)?.growth;
  fill('ues', state.ues.map(ue => [
    ue.cell, ue.id, ue.attached ? 'yes' : 'no', fixed(recent && mbps(ueBits[ue.id], recent, state), 2), ue.codebook, ue.delay_ms,
    percent(ue.loss), 'bit_error_rate' in ue ? percent(ue.bit_error_rate) : '–', fixed(ue.snr_db, 1)]));
  fill('hosts', state.hosts.map(host => [host.ues, host.address, host.software, host.behind_subframes]));
}

for (const meter of METERS) {
  const figure = byId('meter').content.firstElementChild.cloneNode(true);
  figure.id = meter.id;
  figure.querySelector('.name').textContent = meter.name;
  figure.querySelector('.unit').textContent = meter.unit;
  figure.querySelector('.note').textContent = meter.meaning;
  figure.querySelector('output').ariaLabel = meter.name;
  figure.querySelector('svg').ariaLabel = `${meter.name} over time`;
  byId(meter.compared ? 'effects' : 'causes').append(figure);
}
