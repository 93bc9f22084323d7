// The one change that would help a payment most, and a button that tries it.
import type { JSX } from 'preact';
import { GAS_CAP } from '../../src/models/transaction.js';
import type { Transfer } from '../../src/transfer/types.js';
import { type Advice, advise, type Situation } from '../advice.js';
import { type Ask, trustsText } from '../query.js';
import { call, fetchAccount } from '../rpc.js';
import { counted, roundedCrc } from '../text.js';
import { useLoaded } from '../use-loaded.js';
import { Sentence } from './inline.js';

const TIMEOUT_MS = 2000;

export interface HelpProps extends Pick<Situation, 'params' | 'transfer'> {
  /** These two are undefined until the server has said. */
  readonly kind?: Situation['kind'];
  readonly payer?: Situation['payer'];
  readonly onAsk: Ask;
}

export function Help(props: HelpProps): JSX.Element | null {
  const { limitedBy, noRoute } = props.transfer;
  if (limitedBy === 'max_transfers') return <MoreSteps {...props} />;
  return limitedBy === 'network' && noRoute !== 'same_account' ? <MoreTrust {...props} /> : null;
}

function MoreSteps({ params, transfer, onAsk }: HelpProps): JSX.Element {
  const { stepsNeeded, networkMaximum, gasEstimate = 0, transferSteps } = transfer;
  if (!stepsNeeded || networkMaximum === undefined) {
    return <button onClick={() => onAsk({ steps: '' })}>Remove the step limit</button>;
  }
  const isEnough = params.value !== undefined && BigInt(params.value) <= networkMaximum;
  const amount = isEnough ? 'the whole amount' : `${roundedCrc(networkMaximum)} CRC`;
  const steps = counted(stepsNeeded, 'step');
  const isDear = gasEstimate * stepsNeeded > GAS_CAP * transferSteps.length;
  const caveat = isDear ? ' So many may need more gas than one transaction can use.' : '';
  return (
    <Suggestion text={`Allow ${steps}, and ${amount} can be paid.${caveat}`}>
      <button onClick={() => onAsk({ steps: String(stepsNeeded) })}>Allow {steps}</button>
    </Suggestion>
  );
}

function MoreTrust({ kind, params, transfer, payer, onAsk }: HelpProps): JSX.Element | null {
  const { value: advice } = useLoaded(
    async (signal): Promise<Advice | undefined> => {
      if (!kind || !payer) return undefined;
      const payee = await fetchAccount(params.to, signal);
      if (!payee) return undefined;
      return advise({ kind, params, transfer, payer, payee }, async (trial) => {
        const asked = { ...trial, timeout_ms: TIMEOUT_MS };
        return (await call<Transfer>('compute_transfer', asked, signal)).maxFlowValue;
      });
    },
    [kind, transfer, payer],
  );
  if (!advice) return null;
  const { text, trial } = advice;
  const { simulated_trusts: assumed = [] } = params;
  return (
    <Suggestion text={text}>
      {trial &&
        ('trust' in trial ? (
          <button onClick={() => onAsk({ trust: trustsText([...assumed, trial.trust]) })}>
            Try it as a what-if
          </button>
        ) : (
          <button onClick={() => onAsk({ wrapped: '1' })}>Use wrapped balances</button>
        ))}
    </Suggestion>
  );
}

function Suggestion({ text, children }: { text: string; children?: JSX.Element }): JSX.Element {
  return (
    <div class="help">
      <p>
        <Sentence text={text} />
      </p>
      {children}
    </div>
  );
}
