package org.ecotone.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ecotone.eval.Evaluator;
import org.ecotone.figure.Figure;
import org.ecotone.figure.Png;
import org.ecotone.figure.Svg;
import org.ecotone.output.OutputFolder;
import org.ecotone.output.Printer;
import org.ecotone.output.Progress;
import org.ecotone.output.Streams;
import org.ecotone.run.Control;
import org.ecotone.session.Program;
import org.ecotone.session.Session;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Modifier;
import org.jspecify.annotations.Nullable;

/** What a running command has to hand. */
record Task(
    Program program,
    Session session,
    Streams streams,
    Printer printer,
    Options options,
    Progress progress) {

  Control control() {
    return session.workspace().solver().control();
  }

  /** The file that a command's {@code to} names, if it has one. */
  Optional<Path> target(@Nullable Expr target, List<Modifier> modifiers, List<String> suffixes) {
    if (target == null || printer.embedsFiles()) {
      return Optional.empty();
    }
    Evaluator evaluator = session.pass().evaluator();
    String name = evaluator.text(target, evaluator.modified(modifiers, session.context()));
    return Optional.of(
        new OutputFolder(options.out(), this::inputs).resolve(name, suffixes, target.span()));
  }

  /** Shows a figure, or writes it to a file that ends in svg or png. */
  void present(Figure figure, Optional<Path> file) {
    if (file.isPresent() && OutputFolder.suffix(file.get().toString()).equals("png")) {
      OutputFolder.write(file.get(), out -> Png.write(figure, out));
    } else if (file.isPresent()) {
      OutputFolder.write(file.get(), Svg.of(figure, "f"));
    }
    progress.aside(() -> file.ifPresentOrElse(printer::wrote, () -> printer.figure(figure)));
  }

  Set<Path> inputs() {
    return Stream.concat(program.files().stream(), session.workspace().data().files().stream())
        .collect(Collectors.toSet());
  }
}
