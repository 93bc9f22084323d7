// One sheet of the diagram, as SVG.
import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { Bar, Drawing } from '../diagram/drawing.js';
import type { Flow, Place, Role } from '../diagram/links.js';
import type { Sheet } from '../diagram/sheets.js';
import { colourOf, compactCrc, shortAddress } from '../text.js';
import { Accounts } from './inline.js';
import type { LinkedStepsProps } from './step-table.js';

/** An amount needs the height of a line in a level ribbon, and its own width in an upright one. */
const THINNEST_LABELLED_RIBBON = { level: 15, upright: 30 };
const NARROWEST_COLUMN_FOR_LONG_LABELS = 92;

const ROLE_NAMES: Record<Role, string> = {
  payer: 'Payer',
  payee: 'Payee',
  account: 'Account',
  router: 'Router',
  mint: 'Mint',
  unwrap: 'Unwrap',
};

interface PictureProps extends Omit<LinkedStepsProps, 'steps'> {
  readonly flow: Flow;
  readonly sheet: Sheet;
  readonly drawing: Drawing;
}

export function Picture({ flow, sheet, drawing, active, onActive }: PictureProps): JSX.Element {
  const { isUpright, columnWidth, width, height } = drawing;
  const direction = isUpright ? 'upright' : 'level';
  const isRoomy = !isUpright && columnWidth >= NARROWEST_COLUMN_FOR_LONG_LABELS;
  const thinnestLabelled = isUpright || isRoomy ? THINNEST_LABELLED_RIBBON[direction] : Infinity;
  return (
    <svg class={direction} width={width} height={height} role="group" aria-label="Flow diagram">
      <g class={active === undefined ? '' : 'dimmed'} aria-hidden="true">
        {drawing.ribbons.map(({ linkIndex, path, thickness, labelAt }) => {
          const { stepIndex, tokenOwner, isWrapped } = flow.links[linkIndex];
          return (
            <g
              key={linkIndex}
              class={`ribbon ${isWrapped ? 'wrapped' : ''} ${stepIndex === active ? 'active' : ''}`}
              data-step={stepIndex + 1}
              style={colourOf(tokenOwner)}
              onMouseEnter={() => onActive(stepIndex)}
              onMouseLeave={() => onActive()}
            >
              <path d={path} />
              {thickness >= thinnestLabelled && (
                <text {...labelAt}>{compactCrc(sheet.carried.get(linkIndex) ?? 0n)}</text>
              )}
            </g>
          );
        })}
      </g>
      {drawing.bars.map((bar) => {
        const place = flow.places.get(bar.place);
        return (
          place && (
            <PlaceBar
              key={bar.place}
              bar={bar}
              place={place}
              isUpright={isUpright}
              isRoomy={isRoomy}
            />
          )
        );
      })}
    </svg>
  );
}

interface PlaceBarProps {
  readonly bar: Bar;
  readonly place: Place;
  readonly isUpright: boolean;
  readonly isRoomy: boolean;
}

function PlaceBar({ bar, place, isUpright, isRoomy }: PlaceBarProps): JSX.Element {
  const { open } = useContext(Accounts);
  const { x, y, width, height } = bar;
  const { account, role } = place;
  const isFlush = !isUpright && (role === 'payer' || role === 'payee');
  const labelAt = {
    x: isFlush ? (role === 'payer' ? 0 : width) : width / 2,
    y: isUpright && role === 'payee' ? height + 16 : -6,
  };
  const address = isRoomy ? shortAddress(account) : account.slice(0, 6);
  const name = role === 'mint' && isRoomy ? `Mint ${account.slice(0, 6)}` : ROLE_NAMES[role];

  return (
    <g
      class={`bar ${role === 'account' ? '' : role}`}
      transform={`translate(${x} ${y})`}
      role="button"
      tabindex={0}
      aria-label={`${ROLE_NAMES[role]} ${account}`}
      onClick={() => open(account)}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' && event.key !== ' ') return;
        event.preventDefault();
        open(account);
      }}
    >
      <title>{account}</title>
      <rect width={width} height={height} rx={2} />
      <text {...labelAt}>{role === 'account' ? address : name}</text>
    </g>
  );
}
