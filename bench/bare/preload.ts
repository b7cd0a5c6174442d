import { contextBridge, ipcRenderer } from 'electron';
import type { Bridge } from './bridge';

const bridge: Bridge = {
  listen(receive) {
    ipcRenderer.on('output', (_event, bytes: Uint8Array) => receive(bytes));
    ipcRenderer.send('ready');
  },
  input: (text) => ipcRenderer.send('input', text),
  parsed: (byteCount) => ipcRenderer.send('parsed', byteCount),
};
contextBridge.exposeInMainWorld('bridge', bridge);
