package org.ecotone.run;

import java.util.Optional;
import org.ecotone.api.Monitor;
import org.ecotone.output.Printer;
import org.ecotone.output.Streams;

/** What the commands of one call of the program run in. */
public record Surroundings(
    Streams streams,
    Printer printer,
    Options options,
    Monitor monitor,
    Optional<RemoteExecutor> executor) {}
