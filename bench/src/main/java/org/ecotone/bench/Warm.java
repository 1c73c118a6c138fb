package org.ecotone.bench;

import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import org.ecotone.cli.CommandLine;
import org.ecotone.output.Streams;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A model from text to verdict. Each call has its own solver, so no answer is remembered. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@Warmup(iterations = 6, time = 2)
@Measurement(iterations = 4, time = 1)
@Fork(
    value = 1,
    jvmArgsAppend = {"-XX:+UseSerialGC", "-Xms96m", "-Xmn64m"})
public class Warm {
  @Param("bench/models/curve.eco")
  public String model = "";

  @Benchmark
  public String run() {
    StringWriter printed = new StringWriter();
    if (CommandLine.run(List.of("run", model), Streams.plain(printed, printed), Optional.empty())
        != 0) {
      throw new IllegalStateException(printed.toString());
    }
    return printed.toString();
  }
}
