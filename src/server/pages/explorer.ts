// Serves the explorer page, which the build bundles from web/.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Page } from '../http/reply.js';

const BUNDLE = new URL('../../../dist/web/', import.meta.url);

const TYPE_OF_FILE = {
  'index.html': 'text/html',
  'main.js': 'text/javascript',
  'styles.css': 'text/css',
  'icon.svg': 'image/svg+xml',
  'licenses.txt': 'text/plain',
};

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  // With no policy allowed, no string can become markup.
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
].join('; ');

export function explorerPages(): [path: string, page: Page][] {
  return Object.entries(TYPE_OF_FILE).map(([file, type]) => {
    const content = readFileSync(new URL(file, BUNDLE));
    const etag = `"${createHash('sha256').update(content).digest('base64url')}"`;
    const headers = {
      'content-type': `${type}; charset=utf-8`,
      'content-security-policy': CONTENT_SECURITY_POLICY,
      'x-content-type-options': 'nosniff',
      // Kept, but checked on every visit, so that an upgrade shows at once.
      'cache-control': 'no-cache',
      etag,
    };
    const page: Page = (request) =>
      request.headers['if-none-match']?.includes(etag)
        ? { status: 304, headers, body: '' }
        : { status: 200, headers, body: content };
    return [file === 'index.html' ? '/' : `/explorer/${file}`, page];
  });
}
