// Does one long job, and is then thrown away.

import { Takes } from "./oric_web.js";
import type { FromJob, Job, Outcome, TapeFile, Verdict } from "./protocol.js";
import { bytesOf, describe, loadModule, owned } from "./wasm.js";

function post(message: FromJob): void {
  postMessage(message);
}

async function run(job: Job): Promise<Outcome> {
  await loadModule((done) => post({ kind: "progress", done }));
  const takes = new Takes(job.channel);
  for (const file of job.files) takes.add(file.name, await bytesOf(file));
  if (job.kind === "check") {
    const checked = takes.check(job.roms);
    const { tap, trust, warnings } = checked;
    const verdicts = JSON.parse(checked.verdicts) as Verdict[];
    const headerless = JSON.parse(checked.headerless) as number[][];
    return { kind: "checked", verdicts, tap: owned(tap), headerless, trust, warnings };
  }
  const rendered = takes.render(job.encoding, job.rate);
  const { wav, command, notes, warnings } = rendered;
  const files = JSON.parse(rendered.files) as TapeFile[];
  return { kind: "rendered", wav: owned(wav), files, command, notes, warnings };
}

onmessage = ({ data: job }: MessageEvent<Job>) => {
  run(job).then(post, (fault: unknown) => {
    const names = job.files.map((file) => file.name).join(", ");
    const name = fault instanceof WebAssembly.RuntimeError ? `${names}: ` : "";
    post({ kind: "fault", text: name + describe(fault) });
  });
};
