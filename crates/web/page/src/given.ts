// The files that the user has given in this visit. They are only ever read.

/** The path of a file that was found in a dropped folder, which the file itself does not know. */
const paths = new WeakMap<File, string>();

export class GivenFiles {
  private readonly files = new Map<string, File>();

  /** Returns the path by which a worker asks for each. */
  add(files: File[]): string[] {
    return files.map((file) => {
      const path = (paths.get(file) ?? (file.webkitRelativePath || file.name)).replace(/^\/+/, "");
      this.files.set(path, file);
      return path;
    });
  }

  get(path: string): File | undefined {
    return this.files.get(path);
  }
}

/** Whether it was given as part of a folder. */
export function isInFolder(file: File): boolean {
  return paths.has(file) || Boolean(file.webkitRelativePath);
}

/** The files of a drop, with all that is in its folders. Call it while the event lasts. */
export async function filesDropped(transfer: DataTransfer): Promise<File[]> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  return entries.some((entry) => entry.isDirectory) ? filesIn(entries) : [...transfer.files];
}

async function filesIn(entries: FileSystemEntry[]): Promise<File[]> {
  const found = entries.map(async (entry) => {
    if (entry.isDirectory) return filesIn(await contentsOf(entry as FileSystemDirectoryEntry));
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    paths.set(file, entry.fullPath);
    return file;
  });
  // One file that cannot be read must not stop the rest.
  const outcomes = await Promise.allSettled(found);
  return outcomes.flatMap((outcome) => (outcome.status === "fulfilled" ? outcome.value : []));
}

/** A browser lists a folder a hundred entries at a time. */
async function contentsOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const [reader, all] = [folder.createReader(), [] as FileSystemEntry[]];
  const next = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let some; (some = await next()).length > 0;) all.push(...some);
  return all;
}
