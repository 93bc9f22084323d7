import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { TransferStep } from '../../src/models/types.js';
import { PREFERRED_HEIGHT } from '../diagram/drawing.js';
import { drawingFor, isNarrow, sheetsFor } from '../diagram/fitting.js';
import { type Flow, flowOf, type Role } from '../diagram/links.js';
import type { Sheet } from '../diagram/sheets.js';
import { fraction, percentage, roundedCrc } from '../text.js';
import { useWidth } from '../use-width.js';
import { Sentence } from './inline.js';
import { Pager } from './pager.js';
import { Picture } from './picture.js';
import type { LinkedStepsProps } from './step-table.js';

const LEGEND: Partial<Record<Role, string>> = {
  unwrap: 'A pale ribbon is a wrapped balance, which the payer unwraps.',
  mint: 'At a mint, a group takes collateral and gives its own token.',
  router: 'A router hands others’ collateral to the group.',
};

const MINT_ENDINGS: Record<NonNullable<TransferStep['mint']>, string> = {
  router: ', a router, for a mint',
  collateral: ' as collateral for a mint',
  minted: ', newly minted',
};

export function FlowDiagram(props: LinkedStepsProps): JSX.Element {
  const figure = useRef<HTMLElement>(null);
  const width = useWidth(figure);
  return (
    <figure ref={figure} class="diagram">
      {width !== undefined && <Sheets {...props} width={width} />}
    </figure>
  );
}

function Sheets(props: LinkedStepsProps & { width: number }): JSX.Element {
  const { steps, active, onActive, width } = props;
  const flow = useMemo(() => flowOf(steps), [steps]);
  const sheets = useMemo(() => sheetsFor(flow.links, width), [flow, width]);
  const [chosenPage, setPage] = useState(0);
  const page = Math.min(chosenPage, sheets.length - 1);
  const sheet = sheets[page];
  const drawing = useMemo(() => drawingFor(flow.links, sheet, width), [sheet, width]);
  const total = sheets.reduce((sum, { amount }) => sum + amount, 0n);

  // Parts differ in height, and the table must not move while it is pointed at. So either the
  // frame has one height for all of them, or the part does not follow the table.
  const followsTable = sheets.length > 1 && !isNarrow(width);
  useLayoutEffect(() => {
    const hasActive = ({ carried }: Sheet): boolean =>
      [...carried.keys()].some((index) => flow.links[index].stepIndex === active);
    if (followsTable && active !== undefined && !hasActive(sheet))
      setPage(sheets.findIndex(hasActive));
  }, [active]);

  const routes = page === 0 ? 'The largest routes' : 'These routes';
  const share = `${routes} carry ${roundedCrc(sheet.amount)} CRC, ${percentage(sheet.amount, total)} of the payment.`;
  const lead =
    sheets.length > 1 ? share : 'Each ribbon is a step: width by amount, colour by token.';

  return (
    <>
      <div class="frame" style={{ height: followsTable ? `${PREFERRED_HEIGHT}px` : 'auto' }}>
        <Picture flow={flow} sheet={sheet} drawing={drawing} active={active} onActive={onActive} />
      </div>
      {sheets.length > 1 && (
        <div class="parts" aria-hidden="true">
          {sheets.map(({ amount }, index) => (
            <span
              class={index === page ? 'shown' : ''}
              style={{ '--share': String(fraction(amount, total)) }}
              onClick={() => setPage(index)}
            />
          ))}
        </div>
      )}
      <figcaption class={active === undefined ? '' : 'pointed'}>
        <p>
          <Sentence text={active === undefined ? lead : captionOf(steps[active], active)} />
        </p>
        <Pager
          name="routes"
          label={`Part ${page + 1} of ${sheets.length}`}
          page={page}
          pageCount={sheets.length}
          onPage={setPage}
        />
      </figcaption>
      <Legend places={flow.places} />
    </>
  );
}

function captionOf(step: TransferStep, index: number): string {
  const { from, to, tokenOwner, value, unwrapsTo, mint } = step;
  const tokens = `${roundedCrc(value)} CRC of ${unwrapsTo ?? tokenOwner}’s token`;
  const deed = unwrapsTo ? `unwraps ${tokens} and sends it` : `sends ${tokens}`;
  return `Step ${index + 1}: ${from} ${deed} to ${to}${mint ? MINT_ENDINGS[mint] : ''}.`;
}

function Legend({ places }: Pick<Flow, 'places'>): JSX.Element | null {
  const roles = new Set<string>([...places.values()].map(({ role }) => role));
  const entries = Object.entries(LEGEND).filter(([role]) => roles.has(role));
  if (entries.length === 0) return null;
  return (
    <ul class="legend">
      {entries.map(([role, text]) => (
        <li class={role}>{text}</li>
      ))}
    </ul>
  );
}
