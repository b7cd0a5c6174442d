import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { safeSizeOf } from '../../shared/model/picture-size';
import { isPicturePath } from '../../shared/text/file-references';
import { main } from '../bridge';
import type { PaneTerminal } from '../terminal/pane-terminal';

/** The pointer must rest on a path before its file is fetched. */
const REST_MS = 350;

/** Shows the picture whose path is under the pointer. */
export function PicturePreview({ terminal }: { terminal: PaneTerminal }): JSX.Element | null {
  const path = terminal.hoveredPath.value?.path;
  const url = useSignal('');
  useEffect(() => {
    if (path === undefined || !isPicturePath(path)) return undefined;
    let isWanted = true;
    const fetchPicture = async (): Promise<void> => {
      const bytes = await main.ask('readPicture', { ...terminal.address, path });
      if (isWanted && safeSizeOf(bytes)) url.value = URL.createObjectURL(new Blob([new Uint8Array(bytes)]));
    };
    // Much that looks like a path is none, and a hover is no reason to complain.
    const timer = setTimeout(() => void fetchPicture().catch(() => undefined), REST_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
      URL.revokeObjectURL(url.value);
      url.value = '';
    };
  }, [path]);
  return url.value === '' ? null : (
    <img class="picture-preview floating-card" src={url.value} alt={path} onError={() => (url.value = '')} />
  );
}
