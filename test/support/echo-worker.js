// A thread for the tests of the wrapper.
import { PathfinderError } from '../../dist/core/errors.js';
import { connectToParent } from '../../dist/engine/threads/channel.js';

const parent = connectToParent({
  echo: (input) => input,
  askBack: (input) => parent.call('double', input),
  hang: () => new Promise(() => undefined),
  exit: () => process.exit(0),
  refuse() {
    throw new PathfinderError('LIMIT_EXCEEDED', 'too much');
  },
  fail() {
    throw new RangeError('a bug');
  },
});
