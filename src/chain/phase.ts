// The states of a follower.
//
//   connecting → catching up ──┐
//   connecting → reading again ┼→ caught up → following
//   connecting → resuming ─────┘
//
// Steps move it to the right. Only a fault moves it back, by the table in recovery.ts.

/** On the way to the node's newest block. A `doubt` says why what was published cannot be trusted. */
export type ReadingPhase =
  | { readonly name: 'catching up'; readonly doubt?: undefined }
  /** From an earlier start, after a deep reorg or a lost log. */
  | { readonly name: 'reading again'; readonly doubt: string }
  /** From the newest start, since the node lacks the history that reading again needs. */
  | { readonly name: 'resuming'; readonly doubt: string };

export type Phase =
  /** The node has yet to show that it is on our chain and has our Hub. */
  | { readonly name: 'connecting'; readonly next: ReadingPhase }
  | ReadingPhase
  /** The ledger has reached the newest block, and that is being published. */
  | { readonly name: 'caught up' }
  /** Queries see the newest block. Only now is a server ready. */
  | { readonly name: 'following' };

export function hasCaughtUp({ name }: Phase): boolean {
  return name === 'caught up' || name === 'following';
}

export function doubtIn(phase: Phase): string | undefined {
  if (phase.name === 'connecting') return phase.next.doubt;
  return 'doubt' in phase ? phase.doubt : undefined;
}
