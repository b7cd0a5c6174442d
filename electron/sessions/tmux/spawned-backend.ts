import { setTimeout as delay } from 'node:timers/promises';
import type { Problem } from '../../../shared/model/connection';
import type { Target } from '../../../shared/model/target';
import { errorMessage } from '../../../shared/text/text';
import { log } from '../../storage/log';
import type { ServerIdentity } from '../../tmux/model/listing';
import { DETACHED, diagnoseExit, diagnoseFailure, NEW_SERVER, type Diagnosis } from '../../transport/diagnosis';
import { LOCAL_SHELL, sshShell, type HostShell } from '../../transport/host-shell';
import { PortForwards } from '../../transport/port-forwards';
import { spawnPty, type Pty } from '../../transport/pty';
import { loginCommand, planLogin, type SshLogin } from '../../transport/ssh';
import { spawnSsh } from '../../transport/ssh-process';
import { StreamTail } from '../../transport/stream-tail';
import { Transcript } from '../../transport/transcript';
import { NotAttachedError } from '../backend';
import type { SessionContext } from '../events';
import { attachCommand, sessionArguments, type Intent } from './attach-command';
import type { Attachment } from './attachment';
import { takeOverFromLostLogin } from './lost-login';
import { TmuxBackend } from './tmux-backend';
import { whyGone } from './why-gone';

const RETRY_DELAYS_MS = [0, 500, 1000, 2000, 4000, 8000, 15_000];
/** A link that held this long starts the delays afresh when it drops. */
const STABLE_MS = 5000;
/** A first attempt gets longer, because a login may wait for a hardware key or a browser. */
const LOGIN_SILENCE_MS = { first: 60_000, again: 12_000, instructed: 300_000 };
/** Time for the rest of a line that only looked like a prompt. */
const PROMPT_SETTLE_MS = 80;
/** Time for the attach script to say why tmux left. */
const FAREWELL_MS = 2000;
const MAX_COMPLAINT_LENGTH = 500;
const HUNG = 'tmux stopped answering commands, probably at a prompt that Mullion cannot show';

/** One run of ssh or tmux. */
interface Attempt {
  attachment: Attachment;
  transcript: Transcript;
  tail: StreamTail;
  pty?: Pty;
  login?: SshLogin;
  /** ssh's last line since the login. */
  lastComplaint?: string;
  timer?: NodeJS.Timeout;
  /** Set once control mode has ended. */
  exitReason?: string;
  attachedAt?: number;
  /** What the app itself decided, which beats any diagnosis. */
  verdict?: Diagnosis | 'reconnect';
}

/** A connection that the app makes itself, here or over ssh, and makes again when the link drops. */
export class SpawnedBackend extends TmuxBackend {
  private attempt: Attempt | undefined;
  private retryTimer: NodeJS.Timeout | undefined;
  private readonly forwards = new PortForwards(() =>
    this.info.state === 'attached' ? this.attempt?.login : undefined,
  );
  private lastLogin: SshLogin | undefined;
  private failures = 0;
  private lastClient: ServerIdentity | undefined;
  private sessionIsGone = false;
  private hasMetSilence = false;
  private isRestored = false;
  private choosesSession = false;

  constructor(
    private asked: Target,
    private readonly cwd: string,
    context: SessionContext,
    private readonly onLackOfLocalTmux: (diagnosis: Diagnosis) => void,
  ) {
    super(
      {
        id: context.connection,
        kind: 'tmux',
        abilities: 'all',
        state: 'connecting',
        host: asked.ssh ?? null,
        name: asked.session ?? '',
      },
      context,
    );
  }

  /** Where it is now, which a switch of session or a rename changes. */
  get target(): Target {
    return { ...this.asked, session: this.view?.details.name ?? this.asked.session };
  }

  /** One from the last run stays worth it while its host is out of reach. */
  get isWorthRestoring(): boolean {
    if (this.info.offer) return true;
    return this.view ? this.info.state !== 'closed' : this.isRestored;
  }

  /** With `asksFirst`, a session that has gone is not made anew, so that the user can restore it instead. */
  restore(asksFirst: boolean): void {
    this.isRestored = true;
    this.dial({ kind: asksFirst ? 'find' : 'open' });
  }

  /** Makes a new session, under another name if its own is taken. */
  make(): void {
    this.asked = this.target;
    this.update({ state: 'connecting', problem: undefined, offer: undefined });
    this.dial({ kind: 'make' });
  }

  /** A login may take as long as the user needs. */
  async whenAttached(): Promise<void> {
    while (this.attempt && this.info.state === 'connecting') await delay(10);
    const { title = 'The connection was closed', detail = '' } = this.info.problem ?? {};
    if (this.info.state !== 'attached') throw new NotAttachedError(`${title}. ${detail}`.trim());
  }

  place(): Promise<Target> {
    return Promise.resolve({ ...this.asked, session: undefined });
  }

  open(chooseSession = this.choosesSession): void {
    this.asked = this.target;
    this.choosesSession = chooseSession;
    this.update({ state: 'connecting', problem: undefined });
    this.dial({ kind: chooseSession && this.asked.session === undefined ? 'choose' : 'open' });
  }

  retry(): void {
    if (this.info.state === 'reconnecting') return this.resume();
    if (this.info.state !== 'closed') return;
    if (!this.view || this.sessionIsGone) return this.open();
    this.update({ state: 'connecting', problem: undefined });
    this.resume();
  }

  answer(text: string): void {
    const { question } = this.info;
    if (!(question ?? this.info.loginText) || !this.attempt) return;
    if (/[\x00-\x1f]/.test(text)) throw new Error('The answer must not hold control characters');
    if (question?.kind === 'session') this.asked = { ...this.asked, session: text };
    this.attempt.transcript.markAnswered();
    this.attempt.pty?.write(`${question?.kind === 'session' ? sessionArguments(text).join('\n') : text}\n`);
    this.update({ question: undefined });
    this.awaitLogin(this.attempt);
  }

  override woke(): void {
    super.woke();
    if (!this.info.question && this.info.state === 'reconnecting') this.resume();
  }

  /** Also gives up on connecting or reconnecting. */
  override detach(): void {
    const { attempt } = this;
    if (this.info.state === 'closed') return;
    if (attempt && this.info.state === 'attached') {
      super.detach();
      // The link may be dead, and then its loss must not undo the user's wish.
      attempt.verdict = DETACHED;
      return this.after(attempt, FAREWELL_MS, () => this.conclude(attempt, DETACHED.title));
    }
    this.dispose();
    this.close({ title: 'Not connected', detail: 'Any session there keeps running.', retry: 'Connect' });
  }

  hostShell(): HostShell {
    const { queue } = this;
    const login = this.attempt?.login;
    return login ? sshShell(login, () => queue.run([['display-message', '-p', '']])) : LOCAL_SHELL;
  }

  portForwards(): PortForwards | undefined {
    return this.asked.ssh === undefined ? undefined : this.forwards;
  }

  dispose(): void {
    this.forwards.closeAll();
    this.endAttempt();
  }

  private endAttempt(): void {
    clearTimeout(this.retryTimer);
    const { attempt } = this;
    if (attempt) this.hangUp(attempt, 'Detached');
    if (attempt?.exitReason !== undefined) this.announceExit('Detached');
  }

  private resume(): void {
    this.update({ retryAt: undefined, question: undefined });
    this.dial({ kind: 'resume', sessionId: this.view?.id ?? 0 });
  }

  private dial(intent: Intent): void {
    this.endAttempt();
    const expectedServer = intent.kind === 'resume' ? this.lastClient?.server : undefined;
    const attachment = this.startAttachment({
      sharesShell: false,
      localProgram: this.asked.ssh === undefined ? this.context.settings().tmuxPath : undefined,
      remote: this.asked.ssh !== undefined,
      write: (text) => attempt.pty?.write(text),
      outside: (bytes) => this.heard(attempt, bytes),
      refuse: ({ identity }) => {
        if (expectedServer !== undefined && identity.server !== expectedServer) attempt.verdict = NEW_SERVER;
        return attempt.verdict === NEW_SERVER ? NEW_SERVER.detail : undefined;
      },
      attached: () => this.attached(attempt),
      exited: (reason) => {
        attempt.exitReason = reason;
        this.after(attempt, FAREWELL_MS, () => this.conclude(attempt));
      },
      silent: () => attempt.attachedAt !== undefined && this.concludeSilence(attempt, 'The link went silent'),
      hung: () => {
        attempt.verdict ??= 'reconnect';
        this.context.toast({ level: 'error', text: `${HUNG}. Attaching again.` });
        attachment.viewer.leave(HUNG);
      },
    });
    const attempt: Attempt = (this.attempt = { attachment, transcript: new Transcript(), tail: new StreamTail() });
    this.spawn(attempt, intent).catch((error: unknown) => this.conclude(attempt, errorMessage(error)));
  }

  private async spawn(attempt: Attempt, intent: Intent): Promise<void> {
    const { ssh, ssh_config } = this.asked;
    const { viewer } = attempt.attachment;
    const history = { avoidsMasters: this.hasMetSilence, isReturn: this.lastLogin !== undefined };
    const login = ssh === undefined ? undefined : await planLogin(ssh, ssh_config, history);
    if (attempt !== this.attempt) return;
    const command = attachCommand(this.asked, intent, this.context.settings(), login?.forwardsAgent);
    const listener = {
      data(bytes: Buffer): void {
        attempt.tail.add(bytes);
        attempt.attachment.feed(bytes);
      },
      exit: () =>
        this.conclude(
          attempt,
          viewer.hasEntered ? (attempt.tail.wordsBeforeReport ?? attempt.lastComplaint) : undefined,
        ),
      said: (bytes: Buffer) => this.sshSaid(attempt, bytes),
      isLoggedIn: () => viewer.hasEntered,
    };
    attempt.login = login;
    attempt.pty = login
      ? spawnSsh(loginCommand(login, command), this.cwd, listener)
      : spawnPty(command, this.cwd, undefined, listener);
    this.awaitLogin(attempt);
  }

  private sshSaid(attempt: Attempt, bytes: Buffer): void {
    const lines = bytes.toString().split(/\r?\n/).filter(Boolean);
    const aboutForwards = lines.filter((line) => /forwarding failed|cannot listen to port/.test(line));
    if (aboutForwards.length > 0)
      this.context.toast({ level: 'error', text: `${this.asked.ssh}: ${aboutForwards.join('\n')}` });
    if (!attempt.attachment.viewer.hasEntered) this.heard(attempt, bytes);
    else attempt.lastComplaint = lines.findLast((line) => !line.startsWith('channel '))?.slice(0, MAX_COMPLAINT_LENGTH);
  }

  private heard(attempt: Attempt, bytes: Buffer): void {
    attempt.transcript.add(bytes);
    if (attempt.exitReason !== undefined) {
      if (attempt.transcript.report('sessions') !== undefined) this.conclude(attempt);
      return;
    }
    if (this.info.question) this.update({ question: undefined });
    this.after(attempt, PROMPT_SETTLE_MS, () => {
      const question = attempt.attachment.viewer.hasEntered ? undefined : attempt.transcript.question();
      const loginText = attempt.attachment.viewer.hasEntered ? undefined : attempt.transcript.unanswered;
      this.update({ question, loginText });
      if (!question) this.awaitLogin(attempt);
    });
  }

  private awaitLogin(attempt: Attempt): void {
    const isSilentRetry = this.info.state === 'reconnecting' && attempt.transcript.said.length === 0;
    const patience = LOGIN_SILENCE_MS[this.info.loginText ? 'instructed' : isSilentRetry ? 'again' : 'first'];
    this.after(attempt, patience, () => this.concludeSilence(attempt, `No answer for ${patience / 1000} seconds`));
  }

  private attached(attempt: Attempt): void {
    clearTimeout(attempt.timer);
    attempt.attachedAt = performance.now();
    this.sessionIsGone = false;
    this.update({ loginText: undefined });
    const previous = this.lastClient;
    this.lastClient = this.view?.identity;
    log('info', `connection ${this.info.id} attached, tmux ${this.view?.version}`);
    if (this.isRestored && !previous && attempt.transcript.report('new') !== undefined) {
      const text = `The session “${this.asked.session}” had ended since the last run, so this is a new one.`;
      this.context.toast({ level: 'info', text });
    }
    const left = previous?.server === this.lastClient?.server ? previous : undefined;
    takeOverFromLostLogin(attempt.attachment, left, this.lastLogin, attempt.login).then(
      (problem) =>
        problem &&
        this.context.toast({
          level: 'error',
          sticky: true,
          text: `A port forward of ${this.asked.ssh} is not back: ${problem}`,
        }),
      // The link has dropped again, and the next login does all this anew.
      () => undefined,
    );
    this.lastLogin = attempt.login;
  }

  private hangUp(attempt: Attempt, reason: string | undefined): void {
    this.attempt = undefined;
    attempt.attachment.viewer.close(reason);
    clearTimeout(attempt.timer);
    attempt.pty?.kill();
    if (this.info.loginText) this.update({ loginText: undefined });
    this.endAttachment();
  }

  private concludeSilence(attempt: Attempt, cause: string): void {
    this.hasMetSilence = true;
    this.conclude(attempt, cause);
  }

  private conclude(attempt: Attempt, cause?: string): void {
    if (attempt !== this.attempt) return;
    this.hangUp(attempt, cause);
    const { verdict, attachedAt, exitReason } = attempt;
    const reason = exitReason ?? cause ?? '';
    const outcome = this.judge(attempt, reason);
    this.sessionIsGone ||= outcome.sessionIsGone === true;
    log('info', `connection ${this.info.id} ended: ${outcome.title}`);
    if (exitReason !== undefined) this.announceExit(reason || outcome.title);
    if (attachedAt !== undefined && performance.now() - attachedAt > STABLE_MS) this.failures = 0;
    else if (attachedAt !== undefined) this.failures = Math.min(this.failures, 1);

    const wasUp = attachedAt !== undefined || this.info.state === 'reconnecting';
    if (verdict === 'reconnect' || (outcome.isPassing && wasUp)) this.scheduleRetry(outcome);
    else this.close(outcome);
    this.reportIfGone(attempt, outcome);
    if (outcome.lacksTmux && this.asked.ssh === undefined && !this.view) this.onLackOfLocalTmux(outcome);
  }

  private reportIfGone({ attachment, attachedAt, tail, transcript }: Attempt, outcome: Diagnosis): void {
    const wasThere = attachedAt !== undefined;
    // A server on this computer that is killed says nothing, and its client reports that no session is left.
    if (!outcome.sessionIsGone && !(wasThere && !outcome.isPassing && tail.reportsNoSession)) return;
    this.sessionIsGone = true;
    const sawIt = wasThere && attachment.viewer.ending === 'told';
    this.context.emit(
      'sessionGone',
      whyGone(attachment, sawIt ? { serverLives: Boolean(transcript.report('sessions')) } : undefined),
    );
  }

  private judge({ verdict, transcript, attachedAt, attachment }: Attempt, reason: string): Diagnosis {
    if (verdict && verdict !== 'reconnect') return verdict;
    if (attachedAt === undefined) return diagnoseFailure(transcript, this.asked, reason);
    if (attachment.viewer.ending === 'told' && reason !== 'too far behind') {
      return diagnoseExit(transcript, this.view?.id ?? 0, reason);
    }
    const isPassing = attachment.viewer.ending !== 'refused' && this.asked.ssh !== undefined;
    return { title: 'The connection was lost', detail: reason, retry: 'Attach again', isPassing };
  }

  private scheduleRetry({ title, detail }: Problem): void {
    // The title follows the attempts, while the detail stays with why the link was lost.
    const problem = { title, detail: this.info.problem?.detail ?? detail };
    const delayMs = RETRY_DELAYS_MS[Math.min(this.failures++, RETRY_DELAYS_MS.length - 1)]!;
    this.update({
      state: 'reconnecting',
      problem,
      question: undefined,
      retryAt: Date.now() + delayMs,
    });
    this.retryTimer = setTimeout(() => this.resume(), delayMs);
  }

  private close({ title, detail, retry }: Problem): void {
    this.forwards.closeAll();
    const problem = { title, detail, retry };
    this.update({ state: 'closed', problem, question: undefined, retryAt: undefined, roundTripMs: undefined });
  }

  private after(attempt: Attempt, delayMs: number, step: () => void): void {
    clearTimeout(attempt.timer);
    attempt.timer = setTimeout(step, delayMs);
  }
}
