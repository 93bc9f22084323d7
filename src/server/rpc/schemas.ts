// Describes the params of the updates, which check them by themselves.
import * as z from 'zod';

export { edgeCount } from './methods/edge-count.js';

export const address = z.string().meta({ pattern: '^(0x)?[0-9a-fA-F]{40}$' });
export const amount = z.union([z.string(), z.number()]);
export const flag = z.boolean();

export function integer(min: number, max?: number): z.ZodType<number> {
  return max === undefined ? z.int().min(min) : z.int().min(min).max(max);
}
