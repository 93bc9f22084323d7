// Each is far above real use. docs/formats.md lists them.

export const MAX_FILE_BYTES = 8 * 2 ** 30;

/** Graphs pack to between a half and a twentieth. A small archive must not keep us busy for long. */
export const MAX_UNPACKING_RATIO = 200;
export const ALWAYS_UNPACKED_BYTES = 256 * 2 ** 20;

export { MAX_ROWS } from '../core/limits.js';

export const MAX_LINE_BYTES = 2 ** 20;

export const MAX_JSON_DEPTH = 64;

/** For one string or number. */
export const MAX_JSON_TOKEN_BYTES = 32 * 2 ** 20;
