const PARENT_CHECK_MS = 500;

/** npm runs a script in the project's root, but the user's relative paths mean the folder where they ran npm. */
export function returnToUsersFolder() {
  const folder = process.env.INIT_CWD;
  if (!folder) return;
  process.chdir(folder);
  process.env.PWD = folder;
}

/** npm passes most signals on, but cannot pass on its own SIGKILL. */
export function endWithNpm() {
  const npm = process.ppid;
  const check = setInterval(() => {
    if (process.ppid === npm) return;
    clearInterval(check);
    process.kill(process.pid, 'SIGTERM');
  }, PARENT_CHECK_MS);
  check.unref();
}
