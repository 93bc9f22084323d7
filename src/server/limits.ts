const MIB = 2 ** 20;

export const MAX_BODY_BYTES = MIB;
/** Only an update is ever large: this holds about 150,000 edges or rows. */
export const MAX_ADMIN_BODY_BYTES = 32 * MIB;
export const MAX_BATCH_LENGTH = 100;
export const MAX_WAITING_CHANGES = 1000;
/** Requests that may wait for a server that is starting. */
export const MAX_EARLY_REQUESTS = 1000;
export const MAX_RUNNING_FORWARDS = 16;
export const MAX_WAITING_FORWARDS = 256;
/** Of all the replies that are forwarded for one HTTP request. */
export const MAX_FORWARDED_BYTES = 8 * MIB;
/** Of each list that `get_account` gives. */
export const MAX_LISTED_ENTRIES = 1000;

/** Of all the requests that are being received or answered, an administrator's large ones apart. */
export const MAX_HELD_REQUEST_BYTES = 32 * MIB;
/** Of all the replies that wait for their readers. */
export const MAX_UNREAD_BYTES = 128 * MIB;
/** With more than this unread on a connection, its queries start only as fast as its client reads. */
export const READ_AHEAD_BYTES = MIB;
/** Queries that one connection may have running or in the queue, for each worker. */
export const OPEN_QUERIES_PER_WORKER = 2;
/** Requests that are worked on behind the first one of a connection. */
export const MAX_PIPELINED_REQUESTS = 16;
