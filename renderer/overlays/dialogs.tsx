import type { JSX } from 'preact';
import { overlay, type Overlay } from '../state/overlay';
import { Confirm } from './confirm';
import { KeyCatcher, PaneNumbers } from './key-catcher';
import { Menu } from './menu';
import { Notice } from './notice';
import { Picker } from './picker';
import { Prompt } from './prompt';
import { TextPage } from './text-page';

function DialogView({ dialog, answer, fromQuery, onHighlight, growing }: Overlay): JSX.Element | null {
  switch (dialog.kind) {
    case 'pick':
      return (
        <Picker
          {...dialog}
          choices={growing?.value ?? dialog.choices}
          answer={answer}
          fromQuery={fromQuery}
          onHighlight={onHighlight}
        />
      );
    case 'prompt':
      return <Prompt dialog={dialog} answer={answer} />;
    case 'key':
      return <KeyCatcher title={`${dialog.title}: press a key`} onKey={(name) => answer(name)} />;
    case 'confirm':
      return <Confirm dialog={dialog} answer={answer} />;
    case 'menu':
      return <Menu dialog={dialog} answer={answer} />;
    case 'text':
      return <TextPage dialog={dialog} answer={answer} />;
    case 'paneNumbers':
      return <PaneNumbers dialog={dialog} answer={answer} />;
    case 'notice':
      return <Notice dialog={dialog} answer={answer} />;
  }
}

export function Dialogs(): JSX.Element | null {
  return overlay.value ? <DialogView key={overlay.value.id} {...overlay.value} /> : null;
}
