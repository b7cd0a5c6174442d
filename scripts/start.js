// npm start -- ARGS: the same as `mullion ARGS`.
import { endWithNpm, returnToUsersFolder } from './lib/npm-script.js';

returnToUsersFolder();
endWithNpm();
await import('../bin/mullion.js');
