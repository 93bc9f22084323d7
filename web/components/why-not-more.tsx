import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { describeBottleneck, describeLimit } from '../../src/transfer/wording.js';
import { fraction, roundedCrc } from '../text.js';
import { Help, type HelpProps } from './help.js';
import { Sentence } from './inline.js';

const SHOWN_AT_FIRST = 3;

export function WhyNotMore(props: HelpProps): JSX.Element {
  const { transfer, onAsk } = props;
  const { networkMaximum = 0n, limitedBy, stepsNeeded } = transfer;
  // Under any other limit, they are not the cause.
  const bottlenecks = (limitedBy === 'network' && transfer.bottlenecks) || [];
  const [expanded, setExpanded] = useState(false);
  return (
    <section class="card why" aria-label="Why not more?">
      <header>
        <h2>Why not more?</h2>
        {stepsNeeded && (
          <button class="quiet" onClick={() => onAsk({ steps: '' })}>
            Remove the step limit
          </button>
        )}
      </header>
      <p>
        <Sentence text={describeLimit({ ...transfer, stepsNeeded: undefined }, roundedCrc)} />
      </p>
      <Help {...props} />
      {bottlenecks.length > 0 && <p>Every route runs into one of these bottlenecks:</p>}
      <ul>
        {bottlenecks.slice(0, expanded ? undefined : SHOWN_AT_FIRST).map((bottleneck) => (
          <li style={{ '--share': String(fraction(bottleneck.amount, networkMaximum)) }}>
            <Sentence text={describeBottleneck(bottleneck, roundedCrc)} />
          </li>
        ))}
      </ul>
      {bottlenecks.length > SHOWN_AT_FIRST && (
        <button class="quiet" aria-expanded={expanded} onClick={() => setExpanded(!expanded)}>
          {expanded ? 'Show fewer' : 'Show the smaller ones'}
        </button>
      )}
    </section>
  );
}
