import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { checkQuery, fetchExamples, type Query, queryOf, searchOf } from '../query.js';
import { useLoaded } from '../use-loaded.js';
import { useSearch } from '../use-search.js';
import { useStatus } from '../use-status.js';
import { AccountDialog } from './account-dialog.js';
import { Header } from './header.js';
import { Accounts } from './inline.js';
import { Outcome } from './outcome.js';
import { QueryForm } from './query-form.js';
import { ServerNotice } from './server-notice.js';
import { WhatIf } from './what-if.js';

export function App(): JSX.Element {
  const [query, setQuery] = useState(() => queryOf(location.search));
  const [submitted, setSubmitted] = useState(false);
  const [account, setAccount] = useState<string>();
  const { params, problems } = useMemo(() => checkQuery(query), [query]);
  const [search, cancel] = useSearch(params);
  const { status, isUnreachable } = useStatus();
  const kind = status?.graph?.kind;
  const examples = useLoaded(async (signal) => kind && fetchExamples(signal), [kind]).value ?? [];
  const isDemo = examples.some((example) => example.synthetic);

  function ask(changes: Partial<Query>): void {
    const asked = { ...query, ...changes };
    // A what-if was made for one pair.
    const next =
      asked.from === query.from && asked.to === query.to ? asked : { ...asked, trust: '' };
    if (searchOf(next) !== searchOf(query)) history.pushState(null, '', searchOf(next) || '.');
    setQuery(next);
    setSubmitted(true);
  }

  useEffect(() => {
    function followHistory(): void {
      setQuery(queryOf(location.search));
      setSubmitted(false);
    }
    addEventListener('popstate', followHistory);
    return () => removeEventListener('popstate', followHistory);
  }, []);

  // The demo opens with one that has a step limit, which has something to show in every panel.
  const opening = (examples.find((example) => example.query.steps) ?? examples.at(0))?.query;
  useEffect(() => {
    if (!opening || !isDemo || submitted || searchOf(query)) return;
    history.replaceState(null, '', searchOf(opening));
    setQuery(opening);
  }, [opening]);

  function roleOf(address: string): 'Payer' | 'Payee' | undefined {
    if (address === params?.from) return 'Payer';
    return address === params?.to ? 'Payee' : undefined;
  }

  // A link may fill in only some of the fields; the blank ones are no mistake yet.
  const shownProblems = Object.fromEntries(
    Object.entries(problems).filter(([field]) => submitted || query[field as keyof Query]),
  );

  return (
    <Accounts.Provider value={{ open: setAccount, roleOf }}>
      <Header status={status} isUnreachable={isUnreachable} isDemo={isDemo} />
      <main>
        {status && !isUnreachable && <ServerNotice {...status} />}
        <QueryForm
          isV2={kind === 'v2'}
          query={query}
          problems={shownProblems}
          examples={examples}
          onAsk={ask}
        />
        <WhatIf trusts={params?.simulated_trusts} problem={problems.trust} onAsk={ask} />
        <Outcome kind={kind} search={search} onAsk={ask} onCancel={cancel} />
      </main>
      {account && (
        <AccountDialog address={account} onAsk={ask} onClose={() => setAccount(undefined)} />
      )}
    </Accounts.Provider>
  );
}
