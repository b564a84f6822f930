'use strict';
// The list, the flow and the chart. Whatever the server sends goes into the page as text, never as markup.
const SAMPLES = 120;
const COUNTS = {read: 'read', in: 'in', out: 'out', written: 'written', retried: 'retried', skipped: 'skipped',
  dead_lettered: 'set aside', dropped: 'dropped'};
const byId = id => document.getElementById(id);
const number = value => Math.round(value).toLocaleString();
const known = new Map();
let selected;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function button(text, action, className = '') {
  return element('button', {type: 'button', className, onclick: () => attempt(action)}, text);
}

async function attempt(action) {
  try {
    await action();
  } catch (failure) {
    byId('message').textContent = failure.message;
  }
}

async function call(path, order) {
  const headers = {'Content-Type': 'application/json'};
  if (sessionStorage.token) headers.Authorization = 'Bearer ' + sessionStorage.token;
  const response = await fetch(location.pathname.replace(/\/$/, '') + '/api/' + path,
    {method: order ? 'POST' : 'GET', headers, body: order && JSON.stringify(order)});
  byId('login').hidden = response.status !== 401;
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

// A row is made once and then updated, so that the keyboard's focus stays in it.
function entryFor(id) {
  if (!known.has(id)) {
    const entry = {rates: [], name: button(id, () => select(id), 'link'), about: element('div', {className: 'quiet'})};
    entry.toggle = button('', async () => {
      await call(isActive(entry.pipeline) ? 'pause' : 'resume', {pipeline: id});
      await refresh();
    });
    entry.cells = [1, 2, 3, 4].map(() => element('td'));
    entry.row = element('tr', {}, element('td', {}, entry.name, entry.about), ...entry.cells, element('td', {}, entry.toggle));
    byId('list').append(entry.row);
    known.set(id, entry);
  }
  return known.get(id);
}

const isActive = pipeline => pipeline.state === 'running' || pipeline.state === 'retrying';

function duration(seconds) {
  if (seconds === undefined) return '–';
  return seconds < 120 ? number(seconds) + ' s' : seconds < 7200 ? number(seconds / 60) + ' min' : number(seconds / 3600) + ' h';
}

function update(pipeline) {
  const entry = entryFor(pipeline.id);
  const now = performance.now();
  if (!entry.sample || now - entry.sample.at > 900) {
    if (entry.sample) entry.rates.push(Math.max(0, pipeline.rows - entry.sample.rows) * 1000 / (now - entry.sample.at));
    entry.rates = entry.rates.slice(-SAMPLES);
    entry.sample = {at: now, rows: pipeline.rows};
  }
  const recent = entry.rates.slice(-5);
  entry.pipeline = pipeline;
  entry.about.textContent = pipeline.description;
  entry.toggle.textContent = isActive(pipeline) ? 'Pause' : 'Resume';
  entry.toggle.hidden = pipeline.state === 'finished';
  entry.cells[0].className = pipeline.state;
  [pipeline.state, number(recent.reduce((sum, rate) => sum + rate / recent.length, 0)), duration(pipeline.lagSeconds),
    pipeline.lettersProblem ? 'unknown' : number(pipeline.deadLetters)].forEach((text, at) => entry.cells[at].textContent = text);
}

function drawSteps(steps, branches) {
  return element('ol', {className: branches ? 'branches' : ''}, ...steps.map(step => {
    const counts = Object.entries(step.counts ?? {}).map(([kind, count]) => number(count) + ' ' + COUNTS[kind]);
    return element('li', {className: step.errorPath ? 'step error' : 'step'},
      element('strong', {}, step.description || step.label),
      element('div', {className: 'quiet'}, step.description ? step.label : ''),
      element('div', {}, counts.join(' · ')),
      step.steps.length ? drawSteps(step.steps, step.branches) : '');
  }));
}

function drawDetail() {
  const entry = known.get(selected);
  known.forEach((each, id) => each.name.setAttribute('aria-pressed', id === selected));
  byId('detail').hidden = !entry;
  if (!entry) return;
  const {pipeline, rates} = entry;
  const peak = Math.max(0, ...rates);
  byId('title').textContent = 'What ' + pipeline.id + ' does';
  byId('problem').textContent = pipeline.problem ?? pipeline.lettersProblem ?? '';
  byId('problem').hidden = !byId('problem').textContent;
  byId('flow').replaceChildren(drawSteps(pipeline.steps));
  byId('chart').setAttribute('points', rates.map((rate, at) => [600 * at / Math.max(1, rates.length - 1), 98 - 96 * rate / (peak || 1)]).join(' '));
  byId('peak').textContent = `At most ${number(peak)} in the last ${rates.length} seconds`;
}

async function select(id) {
  selected = id;
  drawDetail();
  await showLetters('', []);
}

async function refresh() {
  const pipelines = await call('pipelines');
  const before = known.get(selected)?.pipeline.deadLetters;
  for (const [id, entry] of known) {
    if (!pipelines.some(pipeline => pipeline.id === id)) {
      entry.row.remove();
      known.delete(id);
    }
  }
  pipelines.forEach(update);
  if (!known.has(selected) && pipelines.length) {
    await select(pipelines[0].id);
  } else if (known.get(selected)?.pipeline.deadLetters !== before && !byId('causes').contains(document.activeElement)) {
    await showCauses();
  }
  drawDetail();
}

async function poll() {
  try {
    await refresh();
    byId('offline').hidden = true;
  } catch (failure) {
    byId('offline').hidden = false;
    byId('offline').textContent = failure instanceof TypeError ? 'The pipelines do not answer. They may have ended.' : failure.message;
  }
  setTimeout(poll, 1000);
}

byId('login').onsubmit = event => {
  event.preventDefault();
  sessionStorage.token = byId('token').value;
};
addEventListener('DOMContentLoaded', poll);
