import { defineConfig } from '@playwright/test';
import base from '../../playwright.config.js';

export default defineConfig(base, {
  testDir: '.',
  testMatch: '*.check.ts',
  outputDir: `../../${base.outputDir}`,
  // An install from git fetches all the build's packages, and compiles node-pty twice.
  timeout: 600_000,
});
