// Does one long job, and is then thrown away.

import { Takes, type Rescued as RescuedInModule } from "./oric_web.js";
import type {
  FromJob,
  Job,
  Outcome,
  Rescued,
  RescuedFile,
  Suspect,
  TapeFile,
  Verdict,
} from "./protocol.js";
import { bytesOf, describe, loadModule, owned } from "./wasm.js";

function post(message: FromJob): void {
  postMessage(message);
}

function copyOf({ tap, doubts, files, trust }: RescuedInModule): Rescued {
  return {
    tap: owned(tap),
    doubts: owned(doubts),
    files: JSON.parse(files) as RescuedFile[],
    trust,
  };
}

async function run(job: Job): Promise<Outcome> {
  await loadModule((done) => post({ kind: "progress", done }));
  const takes = new Takes(job.channel);
  const isDoubts = (file: File): number => Number(file.name.endsWith(".json"));
  const doubtsFirst = [...job.files].sort((a, b) => isDoubts(b) - isDoubts(a));
  for (const file of doubtsFirst) takes.add(file.name, await bytesOf(file));
  if (job.kind === "mend") {
    return { kind: "mended", rescued: copyOf(takes.mend(JSON.stringify(job.pokes))), warnings: [] };
  }
  if (job.kind === "check") {
    const checked = takes.check(job.roms);
    const [rescued, warnings] = [copyOf(checked.rescued), checked.warnings];
    const suspects = JSON.parse(checked.suspects) as Suspect[];
    const verdicts = JSON.parse(checked.verdicts) as Verdict[];
    const headerless = JSON.parse(checked.headerless) as number[][];
    return { kind: "checked", verdicts, rescued, suspects, headerless, warnings };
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
