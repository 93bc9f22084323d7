import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, type BrowserContextOptions, chromium, type Locator } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

const PATIENCE_MS = 60_000;
const QUIET_NETWORK = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

function launchChromium() {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => [join(folder, 'chromium'), join(folder, 'chromium-browser')]);
  const executablePath = process.env.CHROMIUM_PATH ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error('Install chromium, or set CHROMIUM_PATH');
  return chromium.launch({ executablePath, args: ['--disable-gpu', ...QUIET_NETWORK] });
}

/**
 * Starts Chromium for a test file, and gives the function that opens the explorer. A test fails if
 * its page throws, breaks the content security policy, or asks for anything outside `url`.
 */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  return async (url: string, query: Record<string, string>, options?: BrowserContextOptions) => {
    const page = await browser.newPage({ reducedMotion: 'reduce', ...options });
    page.setDefaultTimeout(PATIENCE_MS);
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => {
      if (/Content Security Policy|Trusted/.test(message.text())) faults.push(message.text());
    });
    page.on('request', (request) => {
      if (!request.url().startsWith(`${url}/`)) faults.push(request.url());
    });
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(`${url}/?${new URLSearchParams(query)}`);
    return page;
  };
}

export function eventually<T>(read: () => T) {
  return expect.poll(read, { timeout: PATIENCE_MS });
}

/** The texts of all matches as people see them, each on one line. */
export function textsOf(locator: Locator) {
  return eventually(async () =>
    (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim()),
  );
}
