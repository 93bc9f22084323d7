// Another server's error may quote our URL whole, in part, cut short or in another encoding.

const MASK = '[redacted]';
/** Any run of this many characters from a secret is hidden. Shorter runs would turn up by chance. */
const RUN_LENGTH = 8;

/** Gives a function that hides the secrets in a text, in any letter case. */
export function redactor(secrets: readonly string[]): (text: string) => string {
  const patterns = new Set(secrets.filter((secret) => secret !== '').flatMap(patternsOf));
  if (patterns.size === 0) return (text) => text;
  // A lookahead consumes nothing, so runs that overlap are all found.
  const anySecret = new RegExp(`(?=(${[...patterns].join('|')}))`, 'gi');
  return (text) => {
    // `matchAll` copies its pattern, which shows when an error has thousands of short texts.
    if (text.search(anySecret) < 0) return text;
    let shown = '';
    let hiddenUntil = -1;
    for (const { index, 1: found } of text.matchAll(anySecret)) {
      if (index > hiddenUntil) shown += text.slice(Math.max(hiddenUntil, 0), index) + MASK;
      hiddenUntil = Math.max(hiddenUntil, index + found.length);
    }
    return shown + text.slice(Math.max(hiddenUntil, 0));
  };
}

function patternsOf(secret: string): string[] {
  if (secret.length < RUN_LENGTH) return [`(?<![a-z\\d])${escape(secret)}(?![a-z\\d])`];
  const starts = { length: secret.length - RUN_LENGTH + 1 };
  return Array.from(starts, (_, start) => escape(secret.slice(start, start + RUN_LENGTH)));
}

function escape(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
