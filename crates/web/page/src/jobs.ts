// Runs a long job in a worker of its own, with a bar and a way to cancel it.

import { make, part } from "./dom.js";
import { Task, dropPlainNotices, tell } from "./notices.js";
import { startWorker } from "./parts.js";
import type { FromJob, Job, Outcome } from "./protocol.js";

const cancellers = new Map<Job["kind"], () => void>();

/** A new job cancels the last of its kind. */
export function runJob(job: Job, verb: string, show: (outcome: Outcome) => void): void {
  cancellers.get(job.kind)?.();
  dropPlainNotices();
  const worker = startWorker("job-worker.js");
  const end = (): void => {
    worker.onmessage = null;
    worker.terminate();
    task.end();
  };
  const task = new Task(`${verb} ${namesOf(job.files)}…`, end);
  cancellers.set(job.kind, end);
  worker.onmessage = ({ data }: MessageEvent<FromJob>) => {
    if (data.kind === "progress") {
      task.done = data.done;
      return;
    }
    end();
    if (data.kind === "fault") tell(data.text, true);
    else show(data);
  };
  worker.onerror = () => {
    end();
    tell(`${namesOf(job.files)}: the browser stopped the work`, true);
  };
  worker.postMessage(job);
}

export function namesOf(files: File[]): string {
  return files.map((file) => file.name).join(", ");
}

/** A job's remarks stand with its result, for as long as that does. */
export function showRemarks(id: string, warnings: string[], notes: string[] = []): void {
  part(id).replaceChildren(
    ...warnings.map((warning) => make("p", "warning", `Warning: ${warning}.`)),
    ...notes.map((note) => make("p", "", `Note: ${note}.`)),
  );
}
