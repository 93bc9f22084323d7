// Checks of what callers pass in. Plain JavaScript gets no help from the types, so nothing is assumed.
import { PathfinderError } from '../core/errors.js';
import { nearMissCheck } from '../core/near-miss.js';
import type { CutLimit, Terminals } from './types.js';

export const MAX_NODE_COUNT = 2 ** 31 - 1;

const LONGEST_QUOTE = 40;

export const checkCapacityKey = nearMissCheck(['capacity'], { capacity: ['capacities', 'cap'] });
const checkLimitKey = nearMissCheck(['limit'], { limit: ['maxCuts'] });

export function refused(message: string): PathfinderError {
  return new PathfinderError('INVALID_ARGUMENT', message);
}

export function invalid(name: string, expected: string, got: unknown): PathfinderError {
  return refused(`${name} must be ${expected}, got ${show(got)}`);
}

function show(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null) {
    return Array.isArray(value) ? 'an array' : 'an object';
  }
  const suffix = typeof value === 'bigint' ? 'n' : '';
  const text = typeof value === 'string' ? JSON.stringify(value) : String(value) + suffix;
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

export function checkObject(value: unknown, name: string): void {
  if (typeof value !== 'object' || value === null) throw invalid(name, 'an object', value);
}

export function checkArray(value: unknown, name: string): void {
  if (!Array.isArray(value)) throw invalid(name, 'an array', value);
}

export function isNode(value: number, nodeCount: number): boolean {
  return Number.isInteger(value) && value >= 1 && value <= nodeCount;
}

export function checkNode(value: number, nodeCount: number, name: string): void {
  if (!isNode(value, nodeCount)) throw invalid(name, `a node from 1 to ${nodeCount}`, value);
}

/** `owner` names where the two came from, if that is not the call's options. */
export function checkTerminals(terminals: Terminals, nodeCount: number, owner?: string): Terminals {
  checkObject(terminals, owner ?? 'options');
  const { source, sink } = terminals;
  const prefix = owner === undefined ? '' : `${owner}.`;
  if (source === undefined && 'pairs' in terminals && terminals.pairs !== undefined) {
    throw refused(`${prefix}pairs is only for allMinCutsForPairs: give a source and a sink`);
  }
  checkNode(source, nodeCount, `${prefix}source`);
  checkNode(sink, nodeCount, `${prefix}sink`);
  if (source === sink) throw invalid(`${prefix}sink`, 'another node than the source', sink);
  return { source, sink };
}

export function checkPairs(options: { readonly pairs: readonly Terminals[] }): void {
  if (options?.pairs === undefined && (options as Partial<Terminals>)?.source !== undefined) {
    throw refused('pairs must be an array: put source and sink in it, as [{ source, sink }]');
  }
  checkArray(options?.pairs, 'pairs');
}

export function checkLimit(options: CutLimit, place = ''): number {
  checkLimitKey(options, place);
  const { limit = Infinity } = options;
  if (limit === Infinity || (Number.isInteger(limit) && limit >= 0)) return limit;
  throw invalid(`${place}limit`, 'a whole number that is not negative', limit);
}
