import { described } from '../../json-types/compounds.js';
import { integer } from '../../json-types/scalars.js';

/** The result of every load and update. */
export const edgeCount = described(integer(), 'The number of edges in the graph');
