import { type Command, Option } from 'commander';
import { PathfinderError } from '../core/errors.js';
import type { DimacsProblem } from '../formats/dimacs/problem.js';
import { wholeNumber } from './flags.js';
import { print } from './output.js';

/** Unlike a file, standard input is held in memory whole. */
const MAX_INPUT_BYTES = 2 ** 30;

interface MaxFlowFlags {
  cut?: boolean;
  allCuts?: boolean;
  limit?: number;
  json?: boolean;
}

export function addMaxFlowCommand(program: Command): void {
  program
    .command('max-flow')
    .description('solve a DIMACS maximum-flow problem')
    .argument('<file>', 'the problem, or - for standard input')
    .addOption(new Option('--cut', 'print a minimum cut in place of the flow').conflicts('allCuts'))
    .option('--all-cuts', 'print every minimum cut in place of the flow')
    .option('--limit <count>', 'with --all-cuts, stop after this many', wholeNumber(1))
    .option('--json', 'print JSON in place of DIMACS lines')
    .action(solve);
}

async function solve(file: string, { cut, allCuts, limit, json }: MaxFlowFlags): Promise<void> {
  if (limit !== undefined && !allCuts) {
    throw new PathfinderError('INVALID_ARGUMENT', '--limit goes with --all-cuts');
  }
  const { NumberedGraph } = await import('../max-flow/numbered-graph.js');
  const { NumberedNetwork } = await import('../max-flow/numbered-network.js');
  const { dimacsWriter, jsonWriter } = await import('../formats/dimacs/solution.js');
  const { encodeInChunks } = await import('../formats/io/text.js');

  const { graph, ...ends } = await readProblem(file);
  const network = new NumberedNetwork(new NumberedGraph(graph), { isForOneQuestion: true });
  const writer = json ? jsonWriter : dimacsWriter;
  const printText = (pieces: Iterable<string>): Promise<void> => print(encodeInChunks(pieces));
  if (allCuts) await printText(writer.cuts(graph, network.allMinCuts(ends, limit ?? Infinity)));
  else if (cut) await printText(writer.cut(graph, network.minCut(ends)));
  else await printText(writer.flow(graph, network.solve(ends), network.flowWithoutCycles()));
}

async function readProblem(file: string): Promise<DimacsProblem> {
  const { readDimacs } = await import('../formats/dimacs/problem.js');
  const { sourceOfBytes } = await import('../formats/io/byte-source.js');
  const { fileError, withFileSource } = await import('../files/graph-file.js');
  const { withUnpacked } = await import('../formats/io/gzip.js');
  if (file !== '-') return withFileSource(file, (source) => withUnpacked(source, readDimacs));
  try {
    return withUnpacked(sourceOfBytes(await readStandardInput()), readDimacs);
  } catch (error) {
    throw fileError('standard input', error);
  }
}

async function readStandardInput(): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_INPUT_BYTES) {
      const message = `over the limit of ${MAX_INPUT_BYTES} bytes; name a file instead`;
      throw new PathfinderError('LIMIT_EXCEEDED', message);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
