// npm start -- ARGS: the same as `mullion ARGS`.
import { endWithNpm, restoreUsersEditor, returnToUsersFolder } from './lib/npm-script.js';

returnToUsersFolder();
restoreUsersEditor();
endWithNpm();
await import('../bin/mullion.js');
