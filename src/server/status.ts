import type { Services } from './services.js';

/** Seconds since the last load or update, or undefined before the first. */
export function graphAge({ engine }: Services): number | undefined {
  const { graph } = engine.status();
  return graph && Math.max(0, Date.now() - graph.changedAt) / 1000;
}

/** Why a load balancer should not send queries here, or undefined if it should. */
export function whyNotReady(services: Services): string | undefined {
  const { changeLog, maxAgeMs = Infinity } = services;
  const age = graphAge(services);
  const { behind, fragment } = changeLog.status();
  const notFollowing = services.chain?.status().notReady;
  if (notFollowing !== undefined) return notFollowing;
  if (behind) return 'this replica is behind the log';
  if (fragment) return 'the log has lost the graph, and only a load can mend it';
  if (age === undefined) return 'no graph loaded';
  if (age * 1000 > maxAgeMs) return 'the graph is older than --max-age';
  return undefined;
}
