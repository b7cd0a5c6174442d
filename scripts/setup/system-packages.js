import { createInterface } from 'node:readline/promises';
import { ADMIN_FOLDERS, findProgram, isRoot, run } from '../lib/programs.js';
import { messageOf, report } from '../lib/report.js';

/** @typedef {import('./requirements.js').Requirement} Requirement */
/** @typedef {{program: string, args: string[]}} Command */

export class MissingPackages extends Error {
  /**
   * @param {Requirement[]} missing
   * @param {string} message
   */
  constructor(missing, message) {
    super(message);
    this.missing = missing;
  }
}

/** @param {Requirement[]} requirements */
const namesOf = (requirements) => [...new Set(requirements.map(({ name }) => name))].join(', ');

/** @param {Requirement[]} requirements */
const missingFrom = (requirements) => requirements.filter((requirement) => !requirement.isPresent());

/**
 * @param {Requirement[]} missing
 * @returns {Command[]} None where the package manager is not one we know.
 */
function installCommands(missing) {
  if (process.platform === 'darwin' && findProgram('brew')) {
    return [{ program: 'brew', args: ['install', ...missing.flatMap(({ brew }) => brew ?? [])] }];
  }
  if (process.platform !== 'linux' || !findProgram('apt-get')) return [];
  const packages = new Set(missing.map(({ apt }) => apt));
  return [['update'], ['satisfy', '--yes', '--no-install-recommends', ...packages]].map((args) =>
    isRoot() ? { program: 'apt-get', args } : { program: 'sudo', args: ['apt-get', ...args] },
  );
}

/** @param {Command[]} commands */
function asShellLine(commands) {
  /** @param {string} word */
  const quote = (word) => (word.includes(' ') ? `'${word}'` : word);
  return commands.map(({ program, args }) => [program, ...args].map(quote).join(' ')).join(' && ');
}

/** @param {string} question */
async function userAgrees(question) {
  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  try {
    return /^y(es)?$/i.test((await prompt.question(`${question} [y/N] `)).trim());
  } finally {
    prompt.close();
  }
}

/** @param {Command[]} commands */
async function install(commands) {
  // dpkg refuses to work without the admin folders on PATH.
  const PATH = [process.env.PATH, ...ADMIN_FOLDERS].join(':');
  const env = { ...process.env, PATH, DEBIAN_FRONTEND: 'noninteractive' };
  for (const { program, args } of commands) {
    const finished = run(program, args, { env, stdio: ['inherit', 2, 2] });
    // One unreachable source fails an update, though the packages may well come from another.
    await (args.includes('update') ? finished.catch(() => '') : finished);
  }
}

/**
 * Installs what is missing: at once as root, otherwise after asking. Fails with the command to run if it may not.
 * @param {Requirement[]} requirements
 */
export async function ensureSystemPackages(requirements) {
  const missing = missingFrom(requirements);
  if (missing.length === 0) return;

  const problem = `this computer lacks ${namesOf(missing)}`;
  const commands = installCommands(missing);
  if (commands.length === 0) throw new MissingPackages(missing, `${problem}. Install that with its package manager.`);

  const advice = `${problem}. To install what is missing, run:\n\n  ${asShellLine(commands)}\n`;
  if (!isRoot()) {
    if (!process.stdin.isTTY || !process.stderr.isTTY) throw new MissingPackages(missing, advice);
    if (!(await userAgrees(`mullion: ${advice}\nRun that now?`))) {
      throw new MissingPackages(missing, 'nothing was installed.');
    }
  }

  report(`installing ${namesOf(missing)}…`);
  await install(commands).catch((error) => report(messageOf(error)));
  const stillMissing = missingFrom(missing);
  if (stillMissing.length > 0) throw new MissingPackages(stillMissing, `still cannot find ${namesOf(stillMissing)}.`);
}
