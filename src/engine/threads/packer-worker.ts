// The second thread of one build, which packs the incoming lists while the builder packs the outgoing.
import { packLists } from '../../network/pack-lists.js';
import { connectToParent } from './channel.js';

const handlers = { packLists };

export type PackerHandlers = typeof handlers;

connectToParent(handlers);
