// Replaces the fallback runtime. It runs in the background, so that a start never waits for the network.
import { downloadOfficial } from './runtime.js';

await downloadOfficial();
