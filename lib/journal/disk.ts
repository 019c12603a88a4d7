/** A journal file that is being written. */
export interface OpenFile {
  /** Hands the text to the operating system, so that it outlives this process. Throws if it cannot. */
  append(text: string): void;
  /** Resolves once all that was appended would also outlive a power cut. */
  flush(): Promise<void>;
  close(): void;
}

/** The journal's folder. It is an interface, so that the fault simulation can lose what was not flushed. */
export interface Disk {
  /** For messages. */
  readonly folder: string;
  /** False where no folder is set at all, as in a Node-RED that is embedded with a storage of its own. */
  readonly isConfigured: boolean;
  /** Differs after the computer has been restarted, which may have lost what was not flushed. */
  readonly boot: string;
  /** Takes the lowest writer number that no living process has. Throws where nothing can be written. */
  claimWriter(): number;
  releaseWriter(): void;
  list(): string[];
  read(file: string): string;
  /** The file's lines in batches, with room for other work between them. */
  readLines(file: string): AsyncIterable<string[]>;
  /** Fails if the file exists, so that no two processes ever write to one. */
  create(file: string): OpenFile;
  /** Flushes a file that is complete, where that is possible. It blocks, and never throws. */
  flushFile(file: string): void;
  remove(file: string): void;
}

function refuse(): never {
  throw new Error("Node-RED has no user folder");
}

/** Stands in where no folder is set. The notes then last as long as the process. */
export const NO_DISK: Disk = {
  folder: "liquid-handling/journal",
  isConfigured: false,
  boot: "",
  claimWriter: refuse,
  releaseWriter: () => undefined,
  list: () => [],
  read: refuse,
  readLines: refuse,
  create: refuse,
  flushFile: () => undefined,
  remove: refuse,
};
