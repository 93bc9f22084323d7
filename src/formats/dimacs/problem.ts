// The maximum-flow problem format of the first DIMACS challenge:
//   c a comment | p max NODES EDGES | n NODE s | n NODE t | a FROM TO CAPACITY
import { PathfinderError } from '../../core/errors.js';
import { AmountList } from '../../flow/amounts.js';
import { MAX_NODE_COUNT } from '../../max-flow/check.js';
import type { EdgeColumns } from '../../max-flow/numbered-graph.js';
import type { Terminals } from '../../max-flow/types.js';
import { detectFormat } from '../detect-format.js';
import type { ByteSource } from '../io/byte-source.js';
import { LineReader } from '../io/lines.js';
import { PlainEdge } from './plain-edge.js';

/** Solving this many takes over a gigabyte. */
const MAX_DIMACS_EDGES = 10_000_000;
const MAX_CAPACITY_DIGITS = 1000;

export interface DimacsProblem extends Terminals {
  readonly graph: EdgeColumns;
}

const DIGITS = /^\d+$/;

/** Memory follows what the file holds, never what its problem line claims. */
export function readDimacs(bytes: ByteSource): DimacsProblem {
  const lines = new LineReader(bytes);
  try {
    return readProblem(lines);
  } catch (error) {
    // A file that began like DIMACS is a faulty problem, whatever else it resembles.
    if (!(error instanceof PathfinderError) || lines.number > 1) throw error;
    const kind = detectFormat(bytes);
    if (kind === 'dimacs' || kind === 'text' || kind === 'empty') throw error;
    const message = `the file looks like the format ${kind}, not DIMACS: ${error.message}`;
    throw new PathfinderError(error.code, message);
  }
}

function readProblem(lines: LineReader): DimacsProblem {
  const { nodeCount, edgeCount } = readProblemLine(lines);
  // Pages that nothing is written to take no memory.
  const from = new Int32Array(edgeCount);
  const to = new Int32Array(edgeCount);
  const capacities = new AmountList(edgeCount);
  let count = 0;
  const addEdge = (tail: number, head: number, capacity: bigint): void => {
    from[count] = tail;
    to[count++] = head;
    capacities.add(capacity);
  };
  const plain = new PlainEdge(nodeCount);
  const terminals: { source?: number; sink?: number } = {};

  while (lines.next()) {
    if (count < edgeCount && plain.read(lines)) {
      addEdge(plain.from, plain.to, BigInt(plain.capacity));
      continue;
    }
    const fields = fieldsOf(lines);
    if (!fields) continue;
    const [kind] = fields;
    if (kind === 'a') {
      if (fields.length !== 4) throw lines.error('expected "a FROM TO CAPACITY"');
      if (count === edgeCount) {
        throw lines.error(`more edges than the ${edgeCount} that the problem line declares`);
      }
      addEdge(
        readNode(lines, fields[1], nodeCount, 'FROM'),
        readNode(lines, fields[2], nodeCount, 'TO'),
        readCapacity(lines, fields[3]),
      );
    } else if (kind === 'n') {
      if (fields.length !== 3 || !/^[st]$/.test(fields[2])) {
        throw lines.error('expected "n NODE s" or "n NODE t"');
      }
      const role = fields[2] === 's' ? 'source' : 'sink';
      if (role in terminals) throw lines.error(`a second ${role}; a problem has only one`);
      terminals[role] = readNode(lines, fields[1], nodeCount, `the ${role}`);
      if (terminals.source === terminals.sink) throw lines.error('the source is also the sink');
    } else {
      throw lines.error(
        kind === 'p' ? 'a second problem line' : 'expected a line that starts with "a", "n" or "c"',
      );
    }
  }

  if (count < edgeCount) {
    throw invalidFile(`the file ends after ${count} of its ${edgeCount} declared edges`);
  }
  const { source, sink } = terminals;
  if (source === undefined) throw invalidFile('no line "n NODE s" names the source');
  if (sink === undefined) throw invalidFile('no line "n NODE t" names the sink');
  return { graph: { nodeCount, from, to, capacity: capacities.amounts }, source, sink };
}

/** The words of the present line in lower case, unless it is blank or a comment. */
function fieldsOf(lines: LineReader): string[] | undefined {
  const text = lines.text().trim().toLowerCase();
  return text === '' || 'c#%'.includes(text[0]) ? undefined : text.split(/\s+/);
}

function readProblemLine(lines: LineReader): { nodeCount: number; edgeCount: number } {
  let fields: string[] | undefined;
  while (!fields && lines.next()) fields = fieldsOf(lines);
  if (!fields) throw invalidFile('there is no problem line "p max NODES EDGES"');
  const match = /^p max (\d+) (\d+)$/.exec(fields.join(' '));
  if (!match) {
    throw lines.error('expected the problem line "p max NODES EDGES", or a comment after "c"');
  }
  const [nodeCount, edgeCount] = match.slice(1).map(Number);
  if (nodeCount > MAX_NODE_COUNT) {
    throw lines.error(`more nodes than the limit of ${MAX_NODE_COUNT}`, 'LIMIT_EXCEEDED');
  }
  if (edgeCount > MAX_DIMACS_EDGES) {
    throw lines.error(`more edges than the limit of ${MAX_DIMACS_EDGES}`, 'LIMIT_EXCEEDED');
  }
  return { nodeCount, edgeCount };
}

function readNode(lines: LineReader, text: string, nodeCount: number, name: string): number {
  const node = Number(text);
  if (DIGITS.test(text) && node >= 1 && node <= nodeCount) return node;
  throw lines.error(`${name} must be a node from 1 to ${nodeCount}`);
}

function readCapacity(lines: LineReader, text: string): bigint {
  if (text.length > MAX_CAPACITY_DIGITS) {
    const problem = `the capacity is longer than the limit of ${MAX_CAPACITY_DIGITS} digits`;
    throw lines.error(problem, 'LIMIT_EXCEEDED');
  }
  if (DIGITS.test(text)) return BigInt(text);
  throw lines.error(
    /^[\d.,]+e[+-]?\d+$/.test(text)
      ? 'the capacity is in scientific notation, and so may have been rounded; write all its digits'
      : 'the capacity must be a whole number in decimal digits, with no sign, point or separators',
  );
}

function invalidFile(message: string): PathfinderError {
  return new PathfinderError('INVALID_FILE', message);
}
