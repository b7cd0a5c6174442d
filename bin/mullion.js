#!/usr/bin/env node
import { createRequire } from 'node:module';
import { runScript } from '../scripts/lib/report.js';
import { ensureBuilt } from '../scripts/setup/app.js';

await runScript(async () => {
  await ensureBuilt(['cli']);
  createRequire(import.meta.url)('../dist/cli.cjs');
});
