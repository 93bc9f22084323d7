import type { JSX } from 'preact';
import type { NetworkKind } from '../../src/models/types.js';
import { transferToJson } from '../../src/transfer/json/transfer.js';
import type { Transfer } from '../../src/transfer/types.js';
import { requestBody, RPC_URL } from '../rpc.js';
import { counted, formatCount, roundedCrc } from '../text.js';
import type { Search } from '../use-search.js';
import type { AccountPage, TransferParams } from '../wire.js';
import { CopyButton } from './copy-button.js';
import { Amount, Facts } from './inline.js';

interface SummaryProps {
  readonly kind?: NetworkKind;
  readonly payer?: AccountPage;
  readonly search: Search;
  readonly transfer: Transfer;
  readonly onCancel: () => void;
}

export function Summary({ kind, payer, search, transfer, onCancel }: SummaryProps): JSX.Element {
  const { maxFlowValue, transferSteps, gasEstimate, calldata, graphBlock, warning } = transfer;
  const isWhatIf = search.params.simulated_trusts !== undefined;
  const intermediaries = new Set(transferSteps.map((step) => step.to)).size - 1;
  const facts = [
    counted(transferSteps.length, 'step'),
    intermediaries > 0 ? `through ${counted(intermediaries, 'account')}` : 'paid directly',
    gasEstimate && `up to ${formatCount(gasEstimate)} gas`,
    graphBlock && `as of block ${formatCount(graphBlock)}`,
  ];
  const [tone, verdict] = verdictOf({ search, transfer });
  return (
    <div class="summary">
      <div role="status">
        <h2>
          <span class="total">
            <Amount wei={maxFlowValue} /> <small>CRC</small>
          </span>{' '}
          <span class={`badge ${tone}`}>{verdict}</span>
          {isWhatIf && <span class="badge what-if">What-if</span>}
        </h2>
        <Facts facts={facts} />
      </div>
      {payer && <Balance kind={kind} payer={payer} />}
      {search.status === 'running' ? (
        <button onClick={onCancel}>Cancel</button>
      ) : (
        <div class="copies" role="group" aria-label="Copy">
          <CopyButton name="JSON" text={() => transferToJson(transfer)} />
          {calldata && !isWhatIf && <CopyButton name="calldata" text={() => calldata} />}
          <CopyButton name="curl" text={() => curlCommand(search.params)} />
        </div>
      )}
      {warning && (
        <p class="warning" role="alert">
          This payment may need more gas than one transaction can use. Set a lower step limit.
        </p>
      )}
    </div>
  );
}

function Balance({ kind, payer }: { kind?: NetworkKind; payer: AccountPage }): JSX.Element {
  const wrapped = payer.holdings.items.reduce(
    (sum, { amount, wrapper }) => sum + (wrapper ? amount : 0n),
    0n,
  );
  return (
    <div class="balance">
      <strong>
        <Amount wei={payer.balance} /> CRC
      </strong>{' '}
      {/* An edge list has no balances. */}
      {kind === 'edges' ? 'is all that the payer’s edges allow' : 'is the payer’s balance'}
      {wrapped > 0n && `, with ${roundedCrc(wrapped)} wrapped`}
    </div>
  );
}

type Verdict = [tone: 'good' | 'short' | 'running', text: string];

function verdictOf({ search, transfer }: Pick<SummaryProps, 'search' | 'transfer'>): Verdict {
  const { limitedBy } = transfer;
  const { value } = search.params;
  if (search.status === 'running') return ['running', 'Searching for better'];
  if (search.status === 'cancelled' || limitedBy === 'cancel') return ['short', 'Cancelled'];
  if (limitedBy === 'timeout') return ['short', 'Out of time'];
  if (limitedBy === 'value') return ['good', 'The whole amount'];
  if (value) return ['short', `${roundedCrc(BigInt(value) - transfer.maxFlowValue)} CRC short`];
  return limitedBy === 'network' ? ['good', 'The most possible'] : ['short', 'Limited by steps'];
}

function curlCommand(params: TransferParams): string {
  const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  const body = requestBody('compute_transfer', params);
  return `curl ${quoted(RPC_URL)} -H 'Content-Type: application/json' -d ${quoted(body)}`;
}
