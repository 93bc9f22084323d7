import { createContext, type JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { formatCrc } from '../../src/formats/io/amount-text.js';
import { colourOf, roundedCrc } from '../text.js';

const NO_BREAK_SPACE = '\u00a0';

interface AccountContext {
  /** Shows the account's details. */
  readonly open: (address: string) => void;
  readonly roleOf: (address: string) => 'Payer' | 'Payee' | undefined;
}

export const Accounts = createContext<AccountContext>({ open() {}, roleOf: () => undefined });

interface AccountProps {
  readonly address: string;
  /** It stands for its token, and gets the colour of that token's ribbons. */
  readonly token?: boolean;
  /** Goes before "payer" or "payee" in a sentence. */
  readonly article?: string;
}

export function Account({ address, token, article }: AccountProps): JSX.Element {
  const { open, roleOf } = useContext(Accounts);
  const role = roleOf(address);
  return (
    <button
      type="button"
      class={`account ${role ? 'named' : ''}`}
      title={address}
      onClick={() => open(address)}
    >
      {token && <span class="swatch" style={colourOf(address)} />}
      {role ? (
        article ? (
          `${article} ${role.toLowerCase()}`
        ) : (
          role
        )
      ) : (
        <>
          {address.slice(0, 6)}
          <span class="ending">…{address.slice(-4)}</span>
        </>
      )}
    </button>
  );
}

export function Amount({ wei }: { wei: bigint }): JSX.Element {
  return <span title={`${formatCrc(wei)} CRC`}>{roundedCrc(wei)}</span>;
}

/** A sentence in which the addresses can be opened and the amounts stand out. */
export function Sentence({ text }: { text: string }): JSX.Element {
  const parts = text.split(/(0x[\da-f]{40}|[\d,.]+ CRC)/i);
  return (
    <>
      {parts.map((part, index) => {
        if (index % 2 === 0) return part;
        if (!part.startsWith('0x')) return <strong>{part.replace(' ', NO_BREAK_SPACE)}</strong>;
        const token = parts[index + 1].startsWith('’s token');
        return (
          <Account
            address={part}
            token={token}
            article={text.startsWith(part) && index === 1 ? 'The' : 'the'}
          />
        );
      })}
    </>
  );
}

/** Short facts in a row. Those that are false or missing are left out. */
export function Facts({
  facts,
}: {
  facts: readonly (string | false | 0 | undefined)[];
}): JSX.Element {
  return (
    <p class="facts">
      {facts.filter(Boolean).map((fact) => (
        <span>{fact}</span>
      ))}
    </p>
  );
}
