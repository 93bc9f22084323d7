// The amount deliverable under each of a few step limits. Every point costs the server a search, so
// they are asked one at a time, each with a deadline, and only until the curve flattens.
import { useEffect, useState } from 'preact/hooks';
import type { Transfer } from '../src/transfer/types.js';
import { call } from './rpc.js';
import { bare, type TransferParams } from './wire.js';

/** Wallets use 17 and 30. */
const USUAL_LIMITS = [1, 3, 5, 10, 17, 30, 100, 300];
const TIMEOUT_MS = 2000;

export interface CurvePoint {
  readonly limit: number;
  readonly amount: bigint;
}

export interface Curve {
  readonly points: readonly CurvePoint[];
  readonly status: 'running' | 'done' | 'failed';
}

/** Kept for the latest pair and options, so that trying another limit or amount asks nothing twice. */
let remembered = { key: '', answers: new Map<number, Transfer>() };

export function useLimitCurve(params: TransferParams, maximum: bigint): Curve {
  const chosenLimit = params.max_transfers;
  const question = { ...bare(params), value: undefined, max_transfers: undefined };
  // A different maximum shows that the graph has changed.
  const key = `${JSON.stringify(question)} ${maximum}`;
  const [curve, setCurve] = useState<Curve>({ points: [], status: 'running' });

  useEffect(() => {
    if (remembered.key !== key) remembered = { key, answers: new Map() };
    const { answers } = remembered;
    const connection = new AbortController();
    const limits = [...new Set([...USUAL_LIMITS, chosenLimit ?? 1])].sort((a, b) => a - b);
    const points: CurvePoint[] = [];

    function show(status: Curve['status']): void {
      if (!connection.signal.aborted) setCurve({ points: [...points], status });
    }

    async function trace(): Promise<Curve['status']> {
      for (const limit of limits) {
        show('running');
        const asked = { ...question, max_transfers: limit, timeout_ms: TIMEOUT_MS };
        const answer =
          answers.get(limit) ??
          (await call<Transfer>('compute_transfer', asked, connection.signal));
        if (answer.limitedBy === 'timeout') return 'failed';
        answers.set(limit, answer);
        points.push({ limit, amount: answer.maxFlowValue });
        if (answer.limitedBy !== 'max_transfers') break;
      }
      return 'done';
    }

    trace().then(show, () => show('failed'));
    return () => connection.abort();
  }, [key, chosenLimit]);

  return curve;
}
