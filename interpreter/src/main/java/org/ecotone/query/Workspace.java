package org.ecotone.query;

import java.util.Optional;
import java.util.function.Function;
import org.ecotone.data.DataFiles;
import org.ecotone.model.Model;
import org.ecotone.solve.Solver;
import org.ecotone.syntax.Source;

/** What all questions about a model share. */
public record Workspace(Model model, Solver solver, DataFiles data) {

  /** {@code bundled} finds the data files that ship with the program. */
  public Workspace(Model model, Solver solver, Function<String, Optional<Source>> bundled) {
    this(model, solver, new DataFiles(model, bundled));
  }
}
