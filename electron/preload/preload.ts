import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { PORT_CHANNEL } from '../../shared/ipc/window-api';

// The page's only ways out: one port, on which the main process checks every call, and the paths of dropped files.
window.addEventListener('message', (event) => {
  if (event.source === window && event.data === PORT_CHANNEL)
    ipcRenderer.postMessage(PORT_CHANNEL, null, [...event.ports]);
});

contextBridge.exposeInMainWorld('pathOfFile', (file: File) => webUtils.getPathForFile(file));
