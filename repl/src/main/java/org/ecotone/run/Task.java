package org.ecotone.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ecotone.api.Answer;
import org.ecotone.api.Command;
import org.ecotone.api.Diagnostic;
import org.ecotone.api.Diagram;
import org.ecotone.api.Figure;
import org.ecotone.api.Fit;
import org.ecotone.api.Grid;
import org.ecotone.api.Session;
import org.ecotone.output.Journal;
import org.ecotone.output.OutputFolder;
import org.ecotone.output.Printer;
import org.ecotone.output.Progress;

/** One running command, with what it has to hand. {@code address} finds its model again. */
record Task(
    Surroundings around,
    Session session,
    String address,
    int position,
    Command command,
    Progress progress) {
  Printer printer() {
    return around.printer();
  }

  /** Prints something while the progress bar is off its line. */
  void print(Consumer<Printer> printing) {
    progress.aside(() -> printing.accept(printer()));
  }

  /** The file that the command's {@code to} names, if it has one. */
  Optional<Path> target(String... suffixes) {
    return printer().embedsFiles()
        ? Optional.empty()
        : session
            .target(command)
            .map(
                name ->
                    folder().resolve(name, List.of(suffixes), command.targetPlace().orElseThrow()));
  }

  private OutputFolder folder() {
    return new OutputFolder(around.options().out(), session::inputs);
  }

  /**
   * The same for a figure or a grid, once the .prj that an ASCII grid needs is known to be free.
   */
  Optional<Path> plotTarget() {
    Optional<Path> file = target("svg", "png", "tif", "tiff", "asc");
    file.filter(Task::isAscii).ifPresent(unused -> projectionFile());
    return file;
  }

  private static boolean isAscii(Path file) {
    return OutputFolder.suffix(file.toString()).equals("asc");
  }

  private Path projectionFile() {
    return folder()
        .projectionOf(session.target(command).orElseThrow(), command.targetPlace().orElseThrow());
  }

  /**
   * Shows a grid, or writes it. The target is checked again, since more files have now been read.
   */
  void present(Grid grid, Optional<Path> file) {
    if (file.isEmpty()) {
      present(grid.figure(), file);
      return;
    }
    Path target = plotTarget().orElseThrow();
    byte[] bytes = isAscii(target) ? grid.ascii() : grid.geoTiff();
    OutputFolder.write(target, out -> out.write(bytes));
    print(printer -> printer.wrote(target));
    if (isAscii(target)) {
      Path projection = projectionFile();
      if (grid.projection().isPresent()) {
        OutputFolder.write(projection, grid.projection().get());
        print(printer -> printer.wrote(projection));
      } else if (Files.exists(projection)) {
        Diagnostic warning =
            command
                .targetPlace()
                .orElseThrow()
                .diagnostic(
                    Diagnostic.Severity.WARNING,
                    "This grid has no coordinate system, but a GIS will give it the one in `"
                        + projection.getFileName()
                        + "`.",
                    "Delete that file, unless it is meant for this grid.");
        progress.aside(() -> around.streams().report(warning));
      }
    }
  }

  /** Shows a figure, or writes it to a file that ends in svg or png. */
  void present(Figure figure, Optional<Path> file) {
    if (file.isEmpty()) {
      print(printer -> printer.figure(figure));
      return;
    }
    if (OutputFolder.suffix(file.get().toString()).equals("png")) {
      byte[] png = figure.png();
      OutputFolder.write(file.get(), out -> out.write(png));
    } else {
      OutputFolder.write(file.get(), figure.svg("f"));
    }
    print(printer -> printer.wrote(file.get()));
  }

  void present(Diagram diagram, Optional<Path> file) {
    diagram
        .points()
        .forEach(point -> print(printer -> printer.value(point.name(), point.answer(), true)));
    if (file.isPresent() && OutputFolder.suffix(file.get().toString()).equals("csv")) {
      StringBuilder csv =
          new StringBuilder(
              Journal.line(diagram.table().header().stream().map(Journal::inert).toList()));
      diagram.table().rows().forEach(row -> csv.append(Journal.line(Journal.cells(row))));
      OutputFolder.write(file.get(), csv.toString());
      print(printer -> printer.wrote(file.get()));
    } else {
      present(diagram.figure(), file);
    }
  }

  void present(Fit fit) {
    print(
        printer -> {
          fit.estimates()
              .forEach(
                  (name, estimate) -> {
                    printer.value(name, estimate, true);
                    Answer error = fit.standardErrors().get(name);
                    if (error != null) {
                      printer.value("standard error of " + name, error, true);
                    }
                  });
          printer.value(
              "residual sum of squares, " + fit.residuals().size() + " rows",
              fit.sumOfSquares(),
              true);
          try (Printer.Rows rows = printer.table(fit.residuals())) {
            fit.residuals().rows().forEach(rows::add);
          }
        });
  }
}
