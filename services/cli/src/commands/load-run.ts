import { LoadError, type LoadReport, measureLoad } from "@quorate/load";
import { UserError } from "@quorate/runtime";
import { printResult } from "../output.ts";

/** Each sender holds one request, and a gateway's default limit is far lower. */
const MAX_BATCH_BYTES = 4 * 2 ** 20;

export interface LoadFlags {
  readonly node: readonly URL[];
  readonly rate?: number;
  readonly inFlight: number;
  readonly seconds: number;
  readonly warmUp: number;
  readonly size: number;
  readonly batch: number;
  readonly samples: number;
  readonly json?: true;
}

const whole = (value: number): string => Math.round(value).toLocaleString("en-US");
const oneLine = (text: string): string => text.replaceAll("\n", " ");

function counted(title: string, reasons: Readonly<Record<string, number>>): string[] {
  return Object.entries(reasons).map(([why, count]) => `${title} ${whole(count)}: ${oneLine(why)}`);
}

function summary(report: LoadReport): string {
  const { txs, blocks, seconds, txsPerSecond, sentPerSecond, latency, unsent } = report;
  return [
    `Committed ${whole(txsPerSecond)} transactions a second: ` +
      `${whole(txs)} in ${whole(blocks)} blocks and ${seconds.toFixed(1)} s`,
    `Sent ${whole(sentPerSecond)} a second, using ${report.generatorCores.toFixed(2)} cores`,
    latency
      ? `Time to commit: median ${whole(latency.medianMs)} ms, 99th percentile ` +
        `${whole(latency.p99Ms)} ms, of ${whole(latency.samples)} samples` +
        (latency.unconfirmed > 0 ? `, of which ${whole(latency.unconfirmed)} timed out` : "")
      : [],
    counted("Refused", report.refusals),
    counted("Unanswered", report.failures),
    unsent > 0 ? `Not sent ${whole(unsent)}: too many requests were unanswered` : [],
  ]
    .flat()
    .join("\n");
}

export async function load(flags: LoadFlags): Promise<void> {
  const { rate, inFlight, batch, size, seconds } = flags;
  if (rate === undefined && batch > inFlight) {
    throw new UserError("--batch must not exceed --in-flight");
  }
  if (batch * size > MAX_BATCH_BYTES) {
    throw new UserError("--batch times --size must not exceed 4 MiB");
  }
  const options = {
    urls: flags.node.map(String),
    pace: rate === undefined ? { inFlight } : { rate },
    txBytes: size,
    batch,
    samplesPerSecond: flags.samples,
    warmUpSeconds: flags.warmUp,
    seconds,
  };
  const report = await measureLoad(options, new AbortController().signal).catch(
    (error: unknown) => {
      throw error instanceof LoadError ? new UserError(oneLine(error.message)) : error;
    },
  );
  printResult(flags, report, summary(report));
  const [failure] = Object.keys(report.failures);
  if (failure) throw new UserError(`requests went unanswered: ${oneLine(failure)}`);
  if (report.txs === 0) {
    const [refusal = "none was refused"] = Object.keys(report.refusals);
    throw new UserError(`no transaction was committed: ${oneLine(refusal)}`);
  }
}
