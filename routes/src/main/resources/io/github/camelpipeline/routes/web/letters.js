// Dead letters: their causes, one page of those of a cause, and what can be done with them.
let shownCause = '';
let pageStarts = [];

async function showCauses() {
  const page = await call('letters?' + new URLSearchParams({pipeline: selected, cause: shownCause, after: pageStarts.at(-1) ?? ''}));
  const causes = Object.entries(page.causes);
  const grouped = causes.reduce((sum, [, count]) => sum + count, 0);
  byId('waiting').textContent = page.total === 0 ? 'No row has been set aside.'
    : 'Rows that could not be loaded, by cause. Choose one to correct them.'
      + (grouped < page.total ? ` These are the oldest ${number(grouped)} of ${number(page.total)}.` : '');
  byId('causes').replaceChildren(...causes.map(([cause, count]) => {
    const choice = button(`${number(count)} × ${cause}`, () => showLetters(cause, []), 'link');
    choice.setAttribute('aria-pressed', cause === shownCause);
    return element('li', {}, choice);
  }));
  return page;
}

async function showLetters(cause, starts) {
  shownCause = cause;
  pageStarts = starts;
  const page = await showCauses();
  const actions = element('p', {tabIndex: -1});
  if (page.letters.length) actions.append(button('Replay all', () => act('replay', {cause})), discardButton('Discard all', {cause}));
  if (starts.length) actions.append(button('Previous', () => showLetters(cause, starts.slice(0, -1))));
  if (page.more) actions.append(button('Next', () => showLetters(cause, [...starts, page.letters.at(-1).id])));
  byId('letters').replaceChildren(actions, ...page.letters.map(letterForm));
  if (cause) actions.focus();
}

function discardButton(text, which) {
  return button(text, async () => {
    if (confirm('A discarded row is gone for good. Discard?')) await act('discard', which);
  });
}

async function act(action, which) {
  const result = await call(action, {pipeline: selected, ...which});
  byId('message').textContent = action === 'discard' ? `Discarded ${number(result.discarded)}.`
    : `Replayed ${number(result.replayed)}.` + (result.failedAgain ? ` ${number(result.failedAgain)} failed again.` : '');
  await showLetters(shownCause, pageStarts);
}

function letterForm(letter) {
  // Only what was edited is sent, so that the other values stay exactly as they are stored.
  const changes = Object.create(null);
  const fields = Object.entries(letter.row).map(([column, value], at) => {
    const text = element('textarea', {id: letter.id + '-' + at, name: column, rows: 1, value: value ?? ''});
    const none = element('input', {type: 'checkbox', checked: value === null});
    text.setAttribute('aria-invalid', column.toLowerCase() === letter.column?.toLowerCase());
    text.oninput = () => {
      none.checked = false;
      changes[column] = text.value;
    };
    none.onchange = () => changes[column] = none.checked ? null : text.value;
    return element('div', {className: 'field'}, element('label', {htmlFor: text.id}, column), text,
      element('label', {className: 'quiet'}, none, ' no value'));
  });
  return element('div', {className: 'letter'},
    element('strong', {}, letter.origin),
    element('p', {className: 'quiet'}, `${new Date(letter.failedAt).toLocaleString()}, attempt ${letter.attempts}: ${letter.reason}`),
    ...fields,
    button('Save and replay', () => act('replay', {id: letter.id, changes})),
    discardButton('Discard', {id: letter.id}));
}
