import type { Engine } from '../engine/engine.js';
import type { ChangeLog } from './change-log.js';

/** The log that keeps nothing: the graph lasts as long as the process. */
export function memoryLog(engine: Engine): ChangeLog {
  return {
    load: async (file) => engine.install(await engine.readFile(file), Date.now()),
    async update(change) {
      await engine.admit(change);
      return engine.update(change, Date.now());
    },
    status: () => ({ kind: 'memory', connected: true, behind: false }),
    close: () => Promise.resolve(),
  };
}
