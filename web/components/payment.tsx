import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { NetworkKind } from '../../src/models/types.js';
import type { Transfer } from '../../src/transfer/types.js';
import type { Ask } from '../query.js';
import type { Search } from '../use-search.js';
import type { AccountPage } from '../wire.js';
import { FlowDiagram } from './flow-diagram.js';
import { LimitChart } from './limit-chart.js';
import { StepTable } from './step-table.js';
import { Summary } from './summary.js';
import { Transactions } from './transactions.js';
import { WhyNotMore } from './why-not-more.js';

interface PaymentProps {
  readonly kind?: NetworkKind;
  readonly payer?: AccountPage;
  readonly search: Search;
  readonly transfer: Transfer;
  readonly onAsk: Ask;
  readonly onCancel: () => void;
}

export function Payment(props: PaymentProps): JSX.Element {
  const { search, transfer, onAsk } = props;
  const steps = transfer.transferSteps;
  // The step that is pointed at, in the diagram or in the table. It ends with its answer.
  const [pointed, setPointed] = useState<{ transfer: Transfer; index?: number }>();
  const active = pointed?.transfer === transfer ? pointed.index : undefined;
  const onActive = (index?: number): void => setPointed({ transfer, index });

  return (
    <>
      <section class="card payment" aria-label="Payment" aria-busy={search.status === 'running'}>
        <Summary {...props} />
        <FlowDiagram steps={steps} active={active} onActive={onActive} />
      </section>
      <div class="details">
        <StepTable steps={steps} active={active} onActive={onActive} />
        {transfer.final && (
          <div class="reasons">
            <WhyNotMore {...props} params={search.params} />
            {transfer.networkMaximum !== undefined && (
              <LimitChart params={search.params} maximum={transfer.networkMaximum} onAsk={onAsk} />
            )}
          </div>
        )}
      </div>
      {search.status !== 'running' && !search.params.simulated_trusts && transfer.transactions && (
        <Transactions list={transfer.transactions} />
      )}
    </>
  );
}
