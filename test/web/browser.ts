import { chromium } from 'playwright-core';
import { BROWSER } from '../support/browser';

/** The system's Chromium, kept off the network. */
export function launchBrowser() {
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
  ];
  return chromium.launch({ executablePath: BROWSER, args });
}
