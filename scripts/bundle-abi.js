// Puts the part of micro-eth-signer that encodes calls into the one module that uses it. The package's
// own entry also loads its curves and token lists, which would cost every thread 100 ms and 16 MB.
import { writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { noticesFor } from './licences.js';

export function bundleAbi() {
  const { metafile } = buildSync({
    entryPoints: ['src/models/shared/abi.ts'],
    outfile: 'dist/models/shared/abi.js',
    bundle: true,
    external: ['@noble/hashes/*'],
    format: 'esm',
    target: 'es2023',
    legalComments: 'none',
    banner: { js: '/*! For the licences of the bundled packages, see abi-licenses.txt. */' },
    metafile: true,
  });
  writeFileSync('dist/models/shared/abi-licenses.txt', noticesFor(metafile));
}
