package org.ecotone.query;

import java.util.Optional;
import java.util.function.Function;
import org.ecotone.language.data.DataFiles;
import org.ecotone.language.model.Model;

/** What all questions about a model share. */
public record Workspace(Model model, DataFiles data) {
  /** {@code bundled} finds the data files that ship with the program. */
  public Workspace(Model model, Function<String, Optional<byte[]>> bundled) {
    this(model, new DataFiles(model, bundled));
  }
}
