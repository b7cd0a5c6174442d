import type { JSX } from 'preact';
import type { LayoutSpec } from '../../shared/model/layout-spec';
import type { SavedSummary } from '../../shared/model/saved-session';
import { main } from '../bridge';
import { describeSaved, restoreSession } from '../commands/restore';
import type { Session } from '../state/sessions';
import { showError } from '../state/toasts';

const MAX_TABS_SHOWN = 8;

function Splits({ spec, grow = 1 }: { spec: LayoutSpec; grow?: number }): JSX.Element {
  const children = spec.horizontal ?? spec.vertical;
  if (!children)
    return (
      <div class="saved-pane" style={{ flexGrow: grow }} title={[spec.cwd, spec.command].filter(Boolean).join('\n')}>
        {spec.command ?? spec.cwd?.split('/').at(-1)}
      </div>
    );
  return (
    <div class="saved-split" style={{ flexGrow: grow, flexDirection: spec.horizontal ? 'row' : 'column' }}>
      {children.map((child) => (
        <Splits spec={child} grow={spec.horizontal ? child.width : child.height} />
      ))}
    </div>
  );
}

/** A picture of what a saved session held, and what can be done with it. */
export function RestoreOffer({ offer, children }: { offer: SavedSummary; children: JSX.Element }): JSX.Element {
  return (
    <div class="restore-offer" role="group" aria-label="Saved session">
      <p>
        Mullion has a copy of “{offer.name}”: {describeSaved(offer)}. Its commands will wait for Enter.
      </p>
      <div class="saved-tabs">
        {offer.windows.slice(0, MAX_TABS_SHOWN).map(({ name, layout }) => (
          <figure>
            <Splits spec={layout} />
            <figcaption>{name}</figcaption>
          </figure>
        ))}
      </div>
      <div class="actions">
        <button
          title="Deletes the copy. Its command lines can hold secrets."
          onClick={() => main.tell('declineRestore', { id: offer.id, forgets: true })}
        >
          Forget
        </button>
        {children}
        <button class="primary" onClick={() => restoreSession(offer)}>
          Restore
        </button>
      </div>
    </div>
  );
}

/** Beside a live session. It leaves the focus with the pane. */
export function RestoreNotice({ session }: { session: Session }): JSX.Element | null {
  const { offer, waitingCommands: commands } = session.info.value;
  if (!offer && !commands) return null;
  const answer = (run: boolean) => (): void =>
    void main.ask('waitingCommands', { connection: session.id, run }).catch(showError);
  return (
    <div class="restore-notice floating-card" role="status" onMouseDown={(event) => event.preventDefault()}>
      {offer ? (
        <RestoreOffer offer={offer}>
          <button onClick={() => main.tell('declineRestore', { id: offer.id, forgets: false })}>Not now</button>
        </RestoreOffer>
      ) : (
        <>
          <h2>These commands wait at their prompts</h2>
          <pre>{commands?.join('\n')}</pre>
          <div class="actions">
            <button onClick={answer(false)}>Leave them</button>
            <button class="primary" onClick={answer(true)}>
              Run all
            </button>
          </div>
        </>
      )}
    </div>
  );
}
