import { signal } from '@preact/signals';
import type { Toast } from '../../shared/ipc/window-api';
import type { TransferInfo } from '../../shared/model/connection';
import { errorMessage } from '../../shared/text/text';

const SHOWN_MS = { info: 3500, error: 7000 };
const MAX_TOASTS = 4;
const MAX_LENGTH = 2000;

export const toasts = signal<Toast[]>([]);

export function dismissToast(toast: Toast): void {
  toasts.value = toasts.peek().filter((other) => other !== toast);
}

export function showToast(given: Toast): Toast {
  const toast = { ...given, text: given.text.slice(0, MAX_LENGTH) };
  const stays = ({ text, isFromTmux }: Toast): boolean => text !== toast.text && !(isFromTmux && toast.isFromTmux);
  toasts.value = [...toasts.peek().filter(stays), toast].slice(-MAX_TOASTS);
  if (!toast.sticky) setTimeout(() => dismissToast(toast), SHOWN_MS[toast.level]);
  return toast;
}

export function inform(text: string): void {
  showToast({ level: 'info', text });
}

export function showError(error: unknown): void {
  showToast({ level: 'error', text: errorMessage(error) });
}

export const transfers = signal<TransferInfo[]>([]);
