declare module '*.css';

/** From the preload script: where a dropped file is on disk. */
declare function pathOfFile(file: File): string;
