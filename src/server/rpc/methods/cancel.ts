import { described } from '../../json-types/compounds.js';
import { checked } from '../../json-types/json-type.js';
import { flag } from '../../json-types/scalars.js';
import { cancelKey } from '../../open-queries.js';
import { type Id, idToJson, isId } from '../envelope.js';
import { defineMethod } from '../method.js';
import { namedParams } from '../named-params.js';

export const cancel = defineMethod({
  name: 'cancel',
  summary: 'Stops a waiting or running request that came from the same address.',
  params: namedParams(
    { id: checked<Id>({ type: ['string', 'number'] }, 'must be a string or a number', isId) },
    { fromArray: ([id]) => ({ id }) },
  ),
  result: described(flag, 'Whether there was such a request'),
  run({ id }, { exchange }, { openQueries, changeLog }) {
    const key = cancelKey(exchange, idToJson(id));
    // Other replicas are always asked, but their answer is waited for only if it matters.
    const elsewhere = changeLog.cancelElsewhere?.(key) ?? false;
    return openQueries.cancel(key) || elsewhere;
  },
});
