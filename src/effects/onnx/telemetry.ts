/**
 * onnxruntime-node reports on its use to Microsoft unless it is told not to. Native code reads the main thread's
 * environment alone, so this must also be called before a thread starts.
 */
export function declineTelemetry(): void {
  process.env.ORT_DISABLE_TELEMETRY ??= '1';
}
