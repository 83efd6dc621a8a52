// What the page's modules share. Whatever the BS says is set as text and never as markup, since peers choose some of it.

export const byId = id => document.getElementById(id);
export const fixed = (value, decimals) => Number.isFinite(value) ? value.toFixed(decimals) : '–';
export const percent = share => Number((100 * share).toPrecision(3));
export const counted = (count, noun) => `${count} ${noun}${Number(count) === 1 ? '' : 's'}`;
export const seconds = (subframes, state) => subframes / Math.round(1 / state.step_s);

/** The subframes sent so far, over all drops. */
export const ticks = state => state.drop * state.subframes_per_drop + state.subframe;

let token = '';

export function useToken(text) {
  token = text;
}

/** A POST if there is a body. The answer has an `error` if it failed, and then a `status` unless the BS is gone. */
export async function ask(path, body) {
  const headers = token ? {Authorization: `Bearer ${token}`} : {};
  try {
    const response = await fetch(path, body ? {method: 'POST', headers, body: JSON.stringify(body)} : {headers, cache: 'no-store'});
    const answer = await response.json();
    return response.ok ? answer : {...answer, status: response.status};
  } catch {
    return {error: 'the BS does not answer'};
  }
}

/** Leaves the same text alone, so that a selection stays and a screen reader does not repeat it. */
export function say(id, text, warning = false) {
  if (byId(id).textContent !== text) {
    byId(id).textContent = text;
  }
  byId(id).classList.toggle('warning', warning);
}

export function element(tag, text) {
  return Object.assign(document.createElement(tag), {textContent: text});
}

/** Replaces the rows of a table's body, or with the tag `th` those of its head. */
export function fill(id, rows, tag = 'td') {
  byId(id).replaceChildren();
  rows.forEach(cells => byId(id).insertRow().append(...cells.map(cell => element(tag, cell))));
}
