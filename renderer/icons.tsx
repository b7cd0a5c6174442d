import type { JSX } from 'preact';

const PATHS = {
  close: 'M4.5 4.5l7 7M11.5 4.5l-7 7',
  plus: 'M8 3.5v9M3.5 8h9',
  menu: 'M3 4.5h10M3 8h10M3 11.5h10',
  search: 'M7 11a4 4 0 1 0 0-8 4 4 0 0 0 0 8zM10 10l3 3',
  splitRight: 'M2.5 3.5h11v9h-11zM8 3.5v9',
  splitDown: 'M2.5 3.5h11v9h-11zM2.5 8h11',
  zoom: 'M9.5 3h3.5v3.5M13 3L9 7M6.5 13H3V9.5M3 13l4-4',
  up: 'M4 10l4-4 4 4',
  down: 'M4 6l4 4 4-4',
  bell: 'M4 11V7a4 4 0 0 1 8 0v4l1 1H3zM7 14h2',
  broadcast:
    'M8 8h.01M5.5 5.5a3.5 3.5 0 0 0 0 5M10.5 5.5a3.5 3.5 0 0 1 0 5M3.5 3.5a6.4 6.4 0 0 0 0 9M12.5 3.5a6.4 6.4 0 0 1 0 9',
  sidebar: 'M2.5 3.5h11v9h-11zM6.5 3.5v9',
  rename: 'M3 13l.6-2.8 7-7 2.2 2.2-7 7z',
  branch: 'M5 2.5v11M5 11c0-3 6-2 6-5.5M11 5.5a1.4 1.4 0 1 0 0-2.8 1.4 1.4 0 0 0 0 2.8z',
  shell: 'M3.5 5l3 3-3 3M8.5 11h4',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface IconButtonProps {
  icon: IconName;
  label: string;
  onClick: (event: MouseEvent) => void;
}

/** A click on it leaves the focus where it is, so that typing goes on. */
export function IconButton({ icon, label, onClick }: IconButtonProps): JSX.Element {
  return (
    <button
      class="icon-button"
      aria-label={label}
      title={label}
      onClick={onClick}
      onMouseDown={(event) => event.preventDefault()}
    >
      <Icon name={icon} />
    </button>
  );
}
