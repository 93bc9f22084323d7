/** Per list, in a file or a call. Keeps the widest column within what one typed array can hold. */
export const MAX_ROWS = 60_000_000;
