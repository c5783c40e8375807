// Loaded into a command with `node --import`. It prints the most memory that the command used, in bytes, as a last line.
import { writeSync } from "node:fs";
import { GCProfiler, getHeapStatistics } from "node:v8";

// The heap is fullest just before a collection, and a timer would miss those within a long task.
const profiler = new GCProfiler();
profiler.start();

process.on("exit", () => {
  const heap = profiler
    .stop()
    .statistics.reduce(
      (most, { beforeGC }) => Math.max(most, beforeGC.heapStatistics.usedHeapSize),
      getHeapStatistics().used_heap_size,
    );
  writeSync(1, JSON.stringify({ heap, resident: process.resourceUsage().maxRSS * 1024 }));
});
