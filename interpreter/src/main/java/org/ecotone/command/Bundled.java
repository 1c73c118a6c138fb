package org.ecotone.command;

import java.util.Optional;
import org.ecotone.models.BundledModels;
import org.ecotone.syntax.Source;

/** The models and data files that ship with the program, as sources. */
public final class Bundled {
  private Bundled() {}

  public static Optional<Source> find(String name) {
    return BundledModels.text(name)
        .map(text -> Source.bundled(name.contains(".") ? name : name + ".eco", text));
  }
}
