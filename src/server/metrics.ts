import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { EngineStatus } from '../engine/engine.js';
import type { Block } from '../models/shared/block.js';
import { CHAIN_COUNTERS, CHAIN_GAUGES } from './chain.js';
import type { Budgets } from './http/connection.js';
import type { Services } from './services.js';
import { graphAge, whyNotReady } from './status.js';

const LATENCY_BUCKETS = [
  0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10,
];

/** Prometheus metrics. All but those of calls are read from the services at each scrape. */
export class Metrics {
  readonly registry = new Registry();
  readonly #latency = new Histogram({
    name: 'pathfinder_request_duration_seconds',
    help: 'Time from the arrival of a call to its last answer',
    labelNames: ['method'],
    buckets: LATENCY_BUCKETS,
    registers: [this.registry],
  });
  readonly #calls = new Counter({
    name: 'pathfinder_requests_total',
    help: 'Calls, by method and by "ok" or the kind of error',
    labelNames: ['method', 'outcome'],
    registers: [this.registry],
  });

  constructor(services: Services, { requests, replies }: Budgets) {
    const { changes, changeLog } = services;
    const engine = (): EngineStatus => services.engine.status();
    const block = (): Block | undefined => engine().graph?.block;
    const gauge = this.#addScraped.bind(this, Gauge);
    const counter = this.#addScraped.bind(this, Counter);
    gauge('ready', 'Whether /ready answers 200', () => whyNotReady(services) === undefined);
    gauge('graph_edges', 'Edges in the graph', () => engine().graph?.edgeCount);
    gauge('graph_accounts', 'Accounts in the graph', () => engine().graph?.accountCount);
    gauge('graph_block', 'The block that the graph describes', () => block()?.number);
    gauge('graph_block_timestamp_seconds', "That block's time", () => block()?.timestamp);
    gauge('graph_age_seconds', 'Time since the last load or update', () => graphAge(services));
    gauge('queue_length', 'Queries waiting for a worker', () => engine().waiting);
    gauge('queue_capacity', 'Queries that may wait', () => engine().queue);
    gauge('workers', 'Query workers', () => engine().threads);
    gauge('workers_busy', 'Workers running a query', () => engine().running);
    gauge('last_load_failed', 'Whether the last load failed', () => !!changes.lastLoadError);
    gauge('store_connected', 'Whether the log can be reached', () => changeLog.status().connected);
    counter('failed_loads_total', 'Loads that failed', () => changes.failedLoads);
    counter('refused_loads_total', 'Loads refused access', () => changes.refusedLoads);
    counter('worker_deaths_total', 'Workers that died', () => engine().workerDeaths);
    gauge('held_request_bytes', 'Requests being received or answered', () => requests.bytes);
    gauge('unread_reply_bytes', 'Replies that wait for their readers', () => replies.bytes);
    counter(
      'evictions_total',
      'Connections closed to free memory',
      () => requests.evictions + replies.evictions,
    );
    const limiter = services.forwarder?.limiter;
    if (limiter) {
      gauge('forwards_running', 'Calls at the server of --forward-to', () => limiter.running);
      gauge('forwards_waiting', 'Calls waiting to be forwarded', () => limiter.waiting);
    }
    const { chain } = services;
    if (chain) {
      for (const [name, help, read] of CHAIN_GAUGES) {
        gauge(`chain_${name}`, help, () => read(chain.status()));
      }
      for (const [name, help, read] of CHAIN_COUNTERS) {
        counter(`chain_${name}`, help, () => read(chain.status()));
      }
    }
    collectDefaultMetrics({ register: this.registry, eventLoopMonitoringPrecision: 100 });
  }

  recordCall(method: string, outcome: string, ms: number): void {
    this.#latency.observe({ method }, ms / 1000);
    this.#calls.inc({ method, outcome });
  }

  #addScraped(
    Kind: typeof Gauge | typeof Counter,
    name: string,
    help: string,
    read: () => number | boolean | undefined,
  ): void {
    const metric: Gauge | Counter = new Kind({
      name: `pathfinder_${name}`,
      help,
      registers: [this.registry],
      collect: () => {
        metric.reset();
        metric.inc(Number(read() ?? 0));
      },
    });
  }
}
