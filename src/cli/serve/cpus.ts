// Node 20 counts the machine's cores, even where a container or systemd allows only a share of them.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

export function usableCpus(): number {
  return Math.min(availableParallelism(), cpuQuota());
}

/** The tightest quota of our control groups and their parents, rounded up to whole cores. */
export function cpuQuota(root = '/'): number {
  const quotas = read(root, 'proc/self/cgroup')
    .split('\n')
    .flatMap((line) => {
      const [, controllers, path] = /^\d+:([^:]*):(.*)$/.exec(line) ?? [];
      const isV2 = controllers === '';
      if (!isV2 && !controllers?.split(',').includes('cpu')) return [];
      const mount = join(root, 'sys/fs/cgroup', isV2 ? '' : 'cpu');
      // In a container the path may be the host's, and our own group the top of the mount.
      const names = path.split('/');
      const groups = names.map((_, depth) => join(mount, ...names.slice(0, depth + 1)));
      return groups.map(isV2 ? quotaInV2 : quotaInV1);
    });
  // "max", -1 and a missing file all mean no quota.
  return Math.ceil(Math.min(...quotas.filter((cores) => cores > 0)));
}

function quotaInV2(group: string): number {
  const [quota, period] = read(group, 'cpu.max').split(' ');
  return Number(quota) / Number(period);
}

function quotaInV1(group: string): number {
  return Number(read(group, 'cpu.cfs_quota_us')) / Number(read(group, 'cpu.cfs_period_us'));
}

function read(folder: string, file: string): string {
  try {
    return readFileSync(join(folder, file), 'utf8');
  } catch {
    return '';
  }
}
