import type { IncomingMessage } from 'node:http';
import type { Reply } from '../http/reply.js';

/** Answers a GET of one path. */
export type Page = (request: IncomingMessage) => Reply | Promise<Reply>;
